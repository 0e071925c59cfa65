import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { startOpenUplink, startUplink, UPGRADED } from "./testing/rig.ts";

const hex = (text) => Buffer.from(text, "hex");

test("speaks with a real server, whose bytes it gets seven at a time", async () => {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  await once(server, "listening");
  const tcp = connect(server.address().port, "127.0.0.1");
  onTestFinished(() => tcp.destroy());
  const { uplink, heard, arrive, runTimers } = startUplink({ onWrite: (bytes) => tcp.write(bytes) });
  tcp.on("data", (bytes) => {
    for (let at = 0; at < bytes.length; at += 7) arrive(bytes.subarray(at, at + 7));
    runTimers();
  });
  uplink.onWritable();
  const [peer, { url, headers }] = await once(server, "connection");
  expect([url, headers.host, headers["user-agent"]]).toEqual(["/_ws", "a.test:8787", "chipsite/1"]);

  const long = randomBytes(300);
  peer.send(long.subarray(0, 130), { fin: false });
  peer.ping("there?");
  peer.send(long.subarray(130));
  peer.send(Buffer.alloc(0));
  expect(String((await once(peer, "pong"))[0])).toBe("there?");
  await expect.poll(() => heard).toEqual(["open", long, Buffer.alloc(0)]);

  for (const size of [0, 125, 126, 4096, 4097, 8192]) {
    const message = randomBytes(size);
    uplink.send(message);
    expect((await once(peer, "message"))[0].equals(message)).toBe(true);
  }
  uplink.close(4003, "é".repeat(70));
  expect((await once(peer, "close")).map(String)).toEqual(["4003", "é".repeat(61)]);
});

test("takes nothing more until the socket has all of a message, which it may reuse at once", () => {
  const roomy = startOpenUplink();
  const { uplink, socket } = startOpenUplink();
  const message = randomBytes(8000);
  roomy.uplink.send(message);
  socket.writable = 1000;
  uplink.send(message);
  message.fill(0);
  while (socket.written.length < 8008) {
    socket.writable = 1000;
    expect(uplink.writable).toBe(0);
    uplink.onWritable();
  }
  expect(uplink.writable).toBe(8192);
  expect(socket.written.equals(roomy.socket.written)).toBe(true);
});

test("drops a server that pings and never reads", () => {
  const { socket, heard, arrive, runTimers } = startOpenUplink();
  socket.writable = 0;
  arrive(hex("8900".repeat(30)));
  runTimers();
  expect(heard).toEqual(["the server has stopped reading"]);
});

test("leaves a flood for later turns, but reads to the server's last word when it has gone", () => {
  const { uplink, heard, arrive, runTimers } = startOpenUplink();
  arrive(hex(`${"820107".repeat(9)}88040fa16e6f`));
  expect(heard).toHaveLength(4);
  uplink.onClosed();
  runTimers();
  expect(heard.slice(8)).toEqual([hex("07"), "closed by the server (4001): no"]);
});

test.each([
  ["text", "810161", /not binary/, 1003],
  ["a long message", "827e012d", /over 300 bytes/, 1009],
  ["a huge message", "827fffffffffffffffff", /over 300 bytes/, 1009],
  ["long fragments", `027e012c${"00".repeat(300)}8001`, /over 300 bytes/, 1009],
  ["a mask", "8281", /broke/, 1002],
  ["a reserved bit", "c200", /broke/, 1002],
  ["a stray continuation", "8000", /broke/, 1002],
  ["a message inside another", "02008200", /broke/, 1002],
  ["a split ping", "0900", /broke/, 1002],
])("refuses %s", (_name, frames, reason, code) => {
  const { socket, heard, arrive, runTimers } = startOpenUplink();
  arrive(hex(frames));
  runTimers();
  expect(heard).toEqual([expect.stringMatching(reason)]);
  expect(socket.written.readUInt16BE(6) ^ socket.written.readUInt16BE(2)).toBe(code);
  expect(socket.isClosed).toBe(true);
});

test.each([
  ["HTTP/1.1 403 Forbidden\r\n", "the upgrade failed with HTTP 403"],
  ["SSH-2.0-OpenSSH_9.2\r\n", "the server does not speak HTTP"],
  ["\r\n\r\n", "the server does not speak HTTP"],
  [`HTTP/1.1 101 ${"x".repeat(4096)}`, "the answer to the upgrade is over 4096 bytes"],
])("names a bad answer to the upgrade (%#)", (answer, reason) => {
  const { uplink, heard, arrive, runTimers } = startUplink();
  uplink.onWritable();
  arrive(answer);
  runTimers();
  expect(heard).toEqual([reason]);
});

test("keeps a frame that comes with the answer to the upgrade", () => {
  const { uplink, heard, arrive } = startUplink();
  uplink.onWritable();
  arrive(Buffer.concat([Buffer.from(UPGRADED), hex("820107")]));
  expect(heard).toEqual(["open", hex("07")]);
});

test("names a failed lookup, a refused connection and a listener's error", () => {
  expect(startUplink({ address: "" }).heard).toEqual(["DNS: no address for a.test"]);
  const refused = startUplink();
  refused.uplink.onClosed();
  refused.runTimers();
  expect(refused.heard).toEqual(["could not connect to a.test:8787"]);
  const failing = startOpenUplink({ onMessage: () => JSON.parse("") });
  failing.arrive(hex("8200"));
  failing.runTimers();
  expect(failing.heard[1]).toMatch(/JSON/);
});

test("says nothing once it has been closed", () => {
  const { uplink, heard, arrive, runTimers } = startOpenUplink();
  arrive(hex("8100"));
  uplink.close();
  runTimers();
  expect(heard).toEqual([]);
});
