import { expect, test } from "vitest";
import { LOW_HEAP_BYTES } from "../../heap-budget.ts";
import { FakeNetwork } from "../../testing/fake-network.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { fileResponse } from "../http/file-response.ts";
import { readText } from "../http/input.ts";
import { streamed, TEXT_TYPE, text } from "../http/responses.ts";
import { Router } from "../http/router.ts";
import { LanServer, MAX_CONNECTIONS } from "./lan-server.ts";

function* failHalfway() {
  yield "half";
  yield "";
  throw new Error("the rest is missing");
}

function startServer() {
  const network = new FakeNetwork();
  const card = new MemoryVolume({ "/big": "x".repeat(50_000) });
  const core = createTestCore({ network, card });
  const waiting = [];
  const echoBack = (socket) => ({
    onReadable() {
      const bytes = new Uint8Array(64);
      socket.write(bytes.subarray(0, socket.read(bytes)));
      socket.close();
    },
  });
  const table = [
    { method: "GET", path: "/", handle: () => text(200, "home") },
    {
      method: "GET",
      path: "/big",
      handle: (_, request) => fileResponse(request, card, "/big", { type: TEXT_TYPE, cacheControl: "" }),
    },
    { method: "GET", path: "/list", handle: () => streamed(TEXT_TYPE, ["ab", "", "c"].values()) },
    { method: "GET", path: "/half", handle: () => streamed(TEXT_TYPE, failHalfway()) },
    { method: "GET", path: "/throw", handle: () => card.openRead("/secret-name") },
    { method: "GET", path: "/wait", handle: (_, request) => new Promise(() => waiting.push(request)) },
    { method: "GET", path: "/ws", handle: () => ({ status: 101, headers: {}, upgrade: echoBack }) },
    { method: "POST", path: "/echo", handle: async (_, request) => text(200, await readText(request, 5000)) },
  ];
  new LanServer(core, new Router([{ table }], core.log), new Uint8Array(2048));
  const { clock, system } = core.board;
  const exchange = async (content, socket = network.admitClient()) => {
    socket.send(content);
    await clock.advance();
    return socket;
  };
  return { network, card, clock, system, exchange, waiting };
}

const get = (path, method = "GET") => `${method} ${path} HTTP/1.1\r\nHost: chip\r\n\r\n`;
const post = (length, extra = "") =>
  `POST /echo HTTP/1.1\r\nHost: chip\r\nContent-Length: ${length}\r\n${extra}\r\n`;
const bodies = (socket) => socket.received.split(/HTTP\/1\.1 .*?\r\n\r\n/s).slice(1);

test("requests sent together are answered in order on one connection", async () => {
  const { exchange } = startServer();
  const socket = await exchange(
    `${post(3000)}${"p".repeat(3000)}${get("/", "HEAD")}${get("/list")}${get("/")}`,
  );
  expect(bodies(socket)).toEqual(["p".repeat(3000), "", "002\r\nab\r\n001\r\nc\r\n0\r\n\r\n", "home"]);
  expect(socket.closed).toBe(false);
});

test("an HTTP/1.0 client gets no chunks", async () => {
  const socket = await startServer().exchange("GET /list HTTP/1.0\r\n\r\n");
  expect([bodies(socket), socket.closed]).toEqual([["abc"], true]);
});

test("a body that fails halfway is cut off, not finished", async () => {
  const socket = await startServer().exchange(get("/half"));
  expect([bodies(socket), socket.closed]).toEqual([["004\r\nhalf\r\n"], true]);
});

test("a handler that throws gives 500, tells only the log why, and the next request works", async () => {
  const { exchange, card } = startServer();
  const socket = await exchange(get("/throw") + get("/"));
  expect(socket.received).toMatch(/^HTTP\/1.1 500 .*home$/s);
  expect(socket.received).not.toContain("secret-name");
  expect(card.text("/logs/errors.log")).toContain("secret-name");
});

test("a body is invited only when it is wanted, and one too long is refused unread", async () => {
  const { exchange, clock } = startServer();
  const wanted = await exchange(post(2, "Expect: 100-continue\r\n"));
  expect(wanted.received).toBe("HTTP/1.1 100 Continue\r\n\r\n");
  expect((await exchange("hi", wanted)).received).toMatch(/hi$/);

  const refused = await exchange(post(5001, "Expect: 100-continue\r\n"));
  expect(refused.received).toMatch(/^HTTP\/1.1 413 /);
  await clock.advance(3000);
  expect(refused.closed).toBe(true);
});

test.each([
  ["a head", "GET / HTTP/1.1\r\nX: "],
  ["a body", post(4000)],
])("%s that trickles in for ever is cut off", async (_name, start) => {
  const { exchange, clock } = startServer();
  const socket = await exchange(start);
  for (let second = 0; second < 17; second++) {
    socket.send("a");
    await clock.advance(1000);
  }
  expect([socket.closed, clock.pendingTimers]).toEqual([true, 0]);
});

test("a client that stops reading loses its connection and its file", async () => {
  const { exchange, network, clock, card } = startServer();
  const socket = Object.assign(network.admitClient(), { stalled: true });
  await exchange(get("/big"), socket);
  expect(card.bytesRead).toBeLessThan(3000);
  await clock.advance(16_000);
  expect([socket.closed, card.openHandles]).toEqual([true, 0]);
});

test("busy connections are capped, and a handler learns that its client left", async () => {
  const { exchange, waiting } = startServer();
  const sockets = [];
  for (let count = 0; count < MAX_CONNECTIONS; count++) sockets.push(await exchange(get("/wait")));
  expect((await exchange(get("/"))).received).toMatch(/^HTTP\/1.1 503 /);
  sockets[0].hangUp();
  expect(waiting.map(({ cancelled }) => cancelled)).toEqual([true, false, false, false, false, false]);
  expect(bodies(await exchange(get("/")))).toEqual(["home"]);
});

test("clients that say nothing give way to one that asks", async () => {
  const { exchange, network, clock } = startServer();
  for (let count = 0; count < MAX_CONNECTIONS; count++) network.admitClient();
  await clock.advance(1000);
  expect(bodies(await exchange(get("/")))).toEqual(["home"]);
});

test("after 1,000 aborted reloads no socket, file or timer is left", async () => {
  const { network, clock, card } = startServer();
  const starts = [get("/big"), get("/big").slice(0, 9), `${post(900)}part`, get("/wait")];
  const sockets = [];
  for (let round = 0; round < 250; round++) {
    const clients = starts.map((start) =>
      Object.assign(network.admitClient(), { stalled: true }).send(start),
    );
    if (round % 2) await clock.advance();
    for (const client of clients) client.hangUp();
    sockets.push(...clients);
  }
  await clock.advance();
  expect(sockets.filter((socket) => !socket.closed || socket.received.includes(" 503 "))).toEqual([]);
  expect([card.openHandles, clock.pendingTimers]).toEqual([0, 0]);
});

test("an upgraded socket belongs to its new owner, with no idle limit, until that closes it", async () => {
  const { exchange, clock } = startServer();
  const socket = await exchange(get("/ws"));
  await clock.advance(600_000);
  await exchange("raw", socket);
  expect([bodies(socket), socket.closed, clock.pendingTimers]).toEqual([["raw"], true, 0]);
});

test("a download is whole although the room shrinks between any two looks at it", async () => {
  const { exchange, network } = startServer();
  const socket = network.admitClient();
  let looks = 0;
  Object.defineProperty(socket, "writable", { get: () => (looks++ % 2 ? 0 : 1436) });
  const { write } = socket;
  socket.write = (bytes) => {
    looks = 0;
    write.call(socket, bytes);
    looks = 1;
  };
  await exchange(get("/big"), socket);
  for (let turn = 0; turn < 200; turn++) socket.listener.onWritable();
  expect([bodies(socket), socket.closed]).toEqual([["x".repeat(50_000)], false]);
});

test.each([
  ["downloads", get("/big")],
  ["uploads", `${post(4000)}part`],
])("stalled %s give way to a newcomer, and all go when the heap is low", async (_name, start) => {
  const { exchange, network, clock, system } = startServer();
  const stalled = [];
  while (stalled.length < MAX_CONNECTIONS) {
    stalled.push(await exchange(start, Object.assign(network.admitClient(), { stalled: true })));
  }
  const closedCount = () => stalled.filter(({ closed }) => closed).length;
  await clock.advance(3000);
  expect([bodies(await exchange(get("/"))), closedCount()]).toEqual([["home"], 1]);
  system.freeHeapBytes = LOW_HEAP_BYTES - 1;
  await clock.advance(1000);
  expect(closedCount()).toBe(MAX_CONNECTIONS);
});
