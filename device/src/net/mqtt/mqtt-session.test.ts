import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Aedes } from "aedes";
import { expect, onTestFinished, test, vi } from "vitest";
import { createTestCore } from "../../testing/test-core.ts";
import { MqttSession } from "./mqtt-session.ts";

const OPTIONS = {
  host: "broker",
  port: 0,
  clientId: "chip",
  user: "ada",
  password: "right",
  will: { topic: "chip/status", message: "offline" },
  maxMessageBytes: 300,
};

/** A session with a real broker, whose bytes it gets seven at a time. */
async function start(password = OPTIONS.password) {
  const broker = await Aedes.createBroker({
    authenticate: (_client, user, given, done) => done(null, user === "ada" && String(given) === "right"),
  });
  const server = createServer(broker.handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  const heard = [];
  const network = {
    resolve: (_host, done) => setImmediate(done, "127.0.0.1"),
    connect(address, port, listener) {
      const tcp = connect(port, address, () => listener.onWritable());
      let unread = Buffer.alloc(0);
      tcp.on("data", (bytes) => {
        for (let at = 0; at < bytes.length; at += 7) {
          unread = bytes.subarray(at, at + 7);
          listener.onReadable();
        }
      });
      return {
        writable: 1000,
        read(into) {
          const count = unread.copy(into);
          unread = unread.subarray(count);
          return count;
        },
        write: (bytes) => tcp.write(bytes),
        close: () => tcp.destroy(),
      };
    },
  };
  const core = createTestCore({ network });
  const session = new MqttSession(
    core,
    { ...OPTIONS, port: server.address().port, password },
    {
      onOpen: () => heard.push("open"),
      onMessage: (topic, payload, retained) => heard.push([topic, Buffer.from(payload).toString(), retained]),
      onWritable() {},
      onClosed: (reason) => heard.push(reason),
    },
  );
  onTestFinished(() => {
    session.close();
    broker.close();
    server.close();
  });
  await expect.poll(() => heard.length, { timeout: 30_000 }).toBe(1);
  return { broker, session, heard, clock: core.board.clock };
}

test("passes retained, empty and long messages, and skips those over the limit", async () => {
  const { session, heard } = await start();
  session.publish("a/kept", Buffer.from("1"), true);
  session.subscribe("a/#");
  await expect.poll(() => heard, { timeout: 30_000 }).toContainEqual(["a/kept", "1", true]);
  for (const size of [0, 301, 900, 300]) session.publish("a/ü", Buffer.alloc(size, "x"), false);
  await expect
    .poll(() => heard.filter(([topic]) => topic === "a/ü"), { timeout: 30_000 })
    .toEqual([
      ["a/ü", "", false],
      ["a/ü", "x".repeat(300), false],
    ]);
  expect(session.publish("a/full", Buffer.alloc(1000), false)).toBe(false);
});

test("says why the broker refused", async () => {
  expect((await start("wrong")).heard).toEqual(["the broker refused: not authorized"]);
});

test.each([
  [undefined, false, ["cannot resolve broker"]],
  ["192.0.2.1", false, ["out of sockets"]],
  ["192.0.2.1", true, []],
])(
  "with the address %s, closed meanwhile: %s, it says %j and keeps no timer",
  (address, isClosed, reasons) => {
    const connect = vi.fn(() => {
      throw new Error("out of sockets");
    });
    const core = createTestCore({ network: { resolve: vi.fn(), connect } });
    const heard = [];
    const session = new MqttSession(core, OPTIONS, { onClosed: (reason) => heard.push(reason) });
    if (isClosed) session.close();
    core.board.network.resolve.mock.calls[0][1](address);
    expect([heard, core.board.clock.pendingTimers]).toEqual([reasons, 0]);
    expect(connect).toHaveBeenCalledTimes(address && !isClosed ? 1 : 0);
  },
);

test("gives up on a silent broker, which then publishes the will", async () => {
  const { broker, heard, clock } = await start();
  const will = new Promise((resolve) =>
    broker.on("publish", (sent) => sent.topic === "chip/status" && resolve(sent)),
  );
  clock.advanceSync(60_000);
  expect(heard).toEqual(["open", "the broker does not answer"]);
  expect(await will).toMatchObject({ payload: Buffer.from("offline"), retain: true });
});
