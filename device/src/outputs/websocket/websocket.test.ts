import { expect, test } from "vitest";
import { Receiver, Sender } from "ws";
import { basic } from "../../system/admin/testing/owner.ts";
import { FAN, LAMP, startBench, WHEELS } from "../../things/testing/bench.ts";

const OWNER = `authorization: ${basic()}\r\n`;

/** A client on a socket in memory, framed by the `ws` library. */
async function connect({ network, clock }, headers = "", query = "") {
  const socket = network.admitClient();
  const handshake =
    "upgrade: websocket\r\nsec-websocket-version: 13\r\nsec-websocket-key: dGhlIHNhbXBsZSBub25jZQ==";
  socket.send(`GET /ws${query} HTTP/1.1\r\nhost: 192.168.1.20\r\n${handshake}\r\n${headers}\r\n`);
  await clock.advance(0);
  const frame = (data, options) =>
    Buffer.concat(
      Sender.frame(Buffer.from(data), { fin: true, opcode: 1, mask: true, readOnly: false, ...options }),
    );
  return {
    socket,
    status: Number(socket.received.slice(9, 12)),
    frame,
    async send(message, options) {
      socket.send(frame(typeof message === "string" ? message : JSON.stringify(message), options));
      await clock.advance(0);
    },
    heard() {
      const messages = [];
      const receiver = new Receiver({ allowSynchronousEvents: true })
        .on("message", (data) => messages.push(JSON.parse(data)))
        .on("pong", (data) => messages.push({ type: "pong", data: String(data) }))
        .on("conclude", (code) => messages.push({ type: "close", code }));
      receiver.write(Buffer.from(socket.received.slice(socket.received.indexOf("\r\n\r\n") + 4), "latin1"));
      return messages;
    },
  };
}

test("sends the full state, then changes, and the state again after a save", async () => {
  const bench = await startBench([LAMP]);
  const client = await connect(bench);
  expect(client.socket.received).toContain("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
  await bench.post("lamp", true);
  await bench.save([FAN]);
  const [state, stats, change, again] = client.heard();
  expect([state.owner, state.things.length, stats.type]).toEqual([false, 10, "stats"]);
  expect(change).toMatchObject({ type: "change", thing: { id: "lamp", value: true } });
  expect(again.things.at(-1).id).toBe("fan");
  bench.room.temperatureC = 30;
  await bench.clock.advance(5000);
  expect(client.heard()).toContainEqual({
    type: "change",
    thing: expect.objectContaining({ id: "temperature", value: 30 }),
  });
});

test("only the owner writes, by login or by a ticket that works once and not for long", async () => {
  const bench = await startBench([FAN]);
  const ticket = async () =>
    `?ticket=${(await bench.owner("/admin/things/ticket", { body: "" })).json().ticket}`;
  const [first, second] = [await ticket(), await ticket()];
  const cases = [
    ["", "", 401, 0],
    [OWNER, "", 200, 1],
    ["", first, 200, 2],
  ];
  for (const [ref, [headers, query, status, duty]] of cases.entries()) {
    const client = await connect(bench, headers, query);
    await client.send({ id: "fan", value: ref || 9, ref });
    expect([client.heard().at(-1), bench.io.pins[26]]).toMatchObject([{ type: "result", ref, status }, duty]);
    await client.send({ id: "fan", value: 999 });
    expect(client.heard().at(-1).status).toBe(status === 200 ? 400 : 401);
    client.socket.hangUp();
  }
  expect((await connect(bench, "", first)).status).toBe(403);
  expect((await connect(bench, `${OWNER}origin: http://other.example\r\n`)).status).toBe(403);
  expect((await connect(bench, `authorization: ${basic("wrong")}\r\n`)).status).toBe(401);
  await bench.clock.advance(30_001);
  expect((await connect(bench, "", second)).status).toBe(403);
});

test("guests fill three places, and give one up to the owner", async () => {
  const bench = await startBench([]);
  const clients = [];
  for (const headers of ["", "", "", "", OWNER]) clients.push(await connect(bench, headers));
  expect(clients.map(({ status }) => status)).toEqual([101, 101, 101, 503, 101]);
  expect(clients[0].heard().at(-1)).toEqual({ type: "close", code: 1013 });
});

test("reads fragments, pings and single bytes", async () => {
  const bench = await startBench([FAN]);
  const client = await connect(bench, OWNER);
  await client.send(`{"id":"fan",${" ".repeat(200)}`, { fin: false });
  await client.send("hi", { opcode: 9 });
  for (const byte of client.frame('"value":7}', { opcode: 0 })) client.socket.send([byte]);
  expect([bench.io.pins[26], client.heard()]).toEqual([
    7,
    expect.arrayContaining([{ type: "pong", data: "hi" }]),
  ]);
});

test.each([
  [1009, "x".repeat(1025), {}],
  [1009, "x".repeat(70_000), {}],
  [1002, "{}", { mask: false }],
  [1002, "{}", { opcode: 0 }],
  [1003, "{}", { opcode: 2 }],
  [1000, "", { opcode: 8 }],
])("closes with %i on frame %#, and leaves nothing behind", async (code, data, options) => {
  const bench = await startBench([]);
  const idleTimers = bench.clock.pendingTimers;
  const client = await connect(bench);
  await client.send(data, options);
  expect(client.heard().at(-1)).toEqual({ type: "close", code });
  expect([client.socket.closed, bench.clock.pendingTimers]).toEqual([true, idleTimers]);
});

test("a slow client gets the latest state, and a stalled or silent one is dropped", async () => {
  const bench = await startBench([FAN]);
  const [slow, stalled, silent] = [await connect(bench), await connect(bench), await connect(bench)];
  for (const { socket } of [slow, stalled]) Object.assign(socket, { stalled: true, writable: 10 });
  for (let duty = 1; duty <= 200; duty++) await bench.post("fan", duty);
  slow.socket.writable = 2920;
  slow.socket.listener.onWritable();
  await bench.clock.advance(0);
  expect(slow.heard().flatMap(({ thing }) => thing?.value ?? [])).toEqual([1, 200]);
  slow.socket.stalled = false;
  await bench.clock.advance(15_000);
  expect([slow, stalled, silent].map(({ socket }) => socket.closed)).toEqual([false, true, false]);
  await slow.send("", { opcode: 10 });
  await bench.clock.advance(15_000);
  expect([slow.socket.closed, silent.socket.closed]).toEqual([false, true]);
});

test("two tabs are two drivers, and closing the driver's stops the rover at once", async () => {
  const bench = await startBench([WHEELS]);
  const tabs = [await connect(bench, OWNER), await connect(bench, OWNER)];
  for (const tab of tabs) await tab.send({ id: "wheels", value: { speed: 100, steering: 0 } });
  expect([tabs[1].heard().at(-1).status, bench.io.pins[13]]).toEqual([409, 255]);
  tabs[0].socket.hangUp();
  expect(bench.io.pins[13]).toBe(0);
});
