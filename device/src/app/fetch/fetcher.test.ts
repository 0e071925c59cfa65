import { expect, test } from "vitest";
import { FakeSocket } from "../../testing/fake-network.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { Fetcher } from "./fetcher.ts";

const OK = "HTTP/1.1 200 OK\r\n";

function start() {
  const sockets = [];
  const network = {
    resolve: (host, done) => done({ plug: "192.168.1.7", far: "203.0.113.7" }[host]),
    connect: (_address, _port, listener) =>
      sockets[sockets.push(Object.assign(new FakeSocket(), { listener })) - 1],
  };
  const core = createTestCore({ network });
  const fetcher = new Fetcher(core);
  return { sockets, clock: core.board.clock, fetch: (url, options = {}) => fetcher.fetch(url, options) };
}

test.each([
  ["a length", `${OK}Content-Length: 8\r\n\r\n{"é":1}`],
  ["chunks", `${OK}Transfer-Encoding: chunked\r\n\r\n2\r\n{"\r\n6\r\né":1}\r\n0\r\n\r\n`],
  ["a close", 'HTTP/1.0 200 OK\n\n{"é":1}'],
])("an answer that ends by %s is read, a byte at a time", async (_, text) => {
  const { sockets, fetch } = start();
  const answer = fetch("http://plug:81?q=é", { method: "post", headers: { a: "b" }, body: "é" });
  const [socket] = sockets;
  socket.listener.onWritable();
  expect(socket.received).toMatch(
    /^POST \/\?q=%C3%A9 HTTP\/1.1\r\nhost: plug:81\r\n.*a: b\r\ncontent-length: 2\r/s,
  );
  for (const byte of Buffer.from(text)) socket.send([byte]);
  socket.hangUp();
  expect([await (await answer).json(), socket.closed]).toEqual([{ é: 1 }, true]);
});

test.each([
  [`${OK}Content-Length: 4097\r\n\r\n`, "longer than 4096"],
  [`${OK}\r\n${"x".repeat(6000)}`, "longer than 4096"],
  [`${OK}Content-Length: 5\r\n\r\nabc`, "cut off"],
  ["SSH-2.0\r\n\r\n", "not HTTP"],
])("bad answer %# is an error", async (text, message) => {
  const { sockets, fetch } = start();
  const answer = fetch("http://plug/");
  sockets[0].listener.onWritable();
  sockets[0].send(text).hangUp();
  await expect(answer).rejects.toThrow(message);
});

test.each([
  ["https://plug/", "starts with http://"],
  ["http://far/", "not on the LAN"],
  ["http://nobody/", "not known"],
  [`http://plug/${"x".repeat(2048)}`, "up to 2048 bytes"],
])("URL %# opens no socket", async (url, message) => {
  const { sockets, fetch } = start();
  await expect(fetch(url)).rejects.toThrow(message);
  expect(sockets).toEqual([]);
});

test("fetches take turns, eight may wait, and silence ends each after five seconds", async () => {
  const { sockets, clock, fetch } = start();
  const outcomes = Array.from({ length: 9 }, () => fetch("http://plug/").catch(({ message }) => message));
  expect([await outcomes.pop(), sockets.length]).toEqual(["8 fetches are waiting already", 1]);
  await clock.advance(40_000);
  expect(await Promise.all(outcomes)).toEqual(Array(8).fill("fetch from plug: no answer in 5 seconds"));
  expect(sockets.map(({ closed }) => closed)).toEqual(Array(8).fill(true));
});
