import { expect, test } from "vitest";
import { CloseCode, encodeCreditFrame, encodeFrame, encodeJsonFrame, FrameType } from "#shared/frames";
import { FakeNetwork } from "../../testing/fake-network.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { BytesBody } from "../http/bodies.ts";
import { fileResponse } from "../http/file-response.ts";
import { readText } from "../http/input.ts";
import { text } from "../http/responses.ts";
import { Router } from "../http/router.ts";
import { Link } from "./link.ts";

const VIDEO = Buffer.from(Array.from({ length: 100_000 }, (_, index) => index % 251));

function startLinked() {
  const network = new FakeNetwork();
  const card = new MemoryVolume({ "/video": VIDEO });
  const core = createTestCore({ network, card, config: { worker_url: "w.example", worker_key: "key" } });
  const table = [
    { method: "GET", path: "/video", handle: (_, request) => fileResponse(request, card, "/video", {}) },
    { method: "GET", path: "/small", handle: () => text(200, "small") },
    { method: "GET", path: "/never", handle: () => new Promise(() => {}) },
    { method: "POST", path: "/echo", handle: async (_, request) => text(200, await readText(request, 2000)) },
  ];
  const link = new Link(core);
  link.start({
    handler: new Router([{ table }], core.log),
    buffer: new Uint8Array(2048),
    listQueries: () => [],
  });
  const [uplink] = network.uplinks;
  uplink.greet("key");
  uplink.drain();
  const { clock } = core.board;
  const open = (id, url, method = "GET") => {
    uplink.deliver(encodeJsonFrame(FrameType.request, id, { method, url, headers: {} }));
    return clock.advance();
  };
  const flow = async () => {
    do {
      uplink.drain();
      await clock.advance();
    } while (uplink.writable < 8192);
  };
  return { link, uplink, card, clock, open, flow };
}

test("a file goes no further than its credit, and arrives whole once given more", async () => {
  const { uplink, card, open, flow } = startLinked();
  await open(1, "/video");
  await flow();
  expect(uplink.sentJson(FrameType.response, 1)[0].headers["content-length"]).toBe("100000");
  expect([uplink.sentBody(1).length, card.bytesRead]).toEqual([32_768, 32_768]);
  uplink.deliver(encodeCreditFrame(1, 100_000 - 32_768));
  await flow();
  expect(uplink.sentBody(1).equals(VIDEO)).toBe(true);
  expect([uplink.sent(FrameType.end, 1).length, card.openHandles]).toEqual([1, 0]);
});

test("a small answer waits for one send buffer of a large one, not for all of it", async () => {
  const { uplink, clock, open } = startLinked();
  await open(1, "/video");
  await open(3, "/small");
  uplink.drain();
  await clock.advance();
  expect([uplink.sentBody(3).toString(), uplink.sent(FrameType.end, 3).length]).toEqual(["small", 1]);
  expect(uplink.sentBody(1).length).toBeLessThan(16_384);
});

test("a new answer goes before ones that have run for long, which still move", async () => {
  const { uplink, clock, open } = startLinked();
  const sendUntil = async (id, bytes) => {
    while (uplink.sentBody(id).length < bytes) {
      uplink.drain();
      await clock.advance();
    }
  };
  await open(1, "/video");
  uplink.deliver(encodeCreditFrame(1, 100_000));
  await sendUntil(1, 33_000);
  await open(3, "/video");
  const before = uplink.sentBody(1).length;
  await sendUntil(3, 12_000);
  expect(uplink.sentBody(1).length - before).toBeGreaterThan(0);
  expect(uplink.sentBody(1).length - before).toBeLessThan(uplink.sentBody(3).length / 3);
});

test.each([
  ["the visitor leaves", ({ uplink }) => uplink.deliver(encodeFrame(FrameType.reset, 1))],
  ["the link drops", ({ uplink }) => uplink.listener.onClosed("reset")],
])("the file is closed when %s", async (_name, interrupt) => {
  const linked = startLinked();
  await linked.open(1, "/video");
  expect(linked.card.openHandles).toBe(1);
  interrupt(linked);
  await linked.flow();
  expect([linked.card.openHandles, linked.uplink.sent(FrameType.end, 1)]).toEqual([0, []]);
});

test("a card pulled in the middle of a file resets the stream instead of ending it", async () => {
  const { link, uplink, card, open, flow } = startLinked();
  await open(1, "/video");
  card.present = false;
  await flow();
  expect([uplink.sent(FrameType.reset, 1).length, uplink.sent(FrameType.end, 1).length]).toEqual([1, 0]);
  expect(link.isUp).toBe(true);
});

test("requests past the announced number are reset, and stalled ones give their place back", async () => {
  const { uplink, clock, open, flow } = startLinked();
  for (const id of [1, 3, 5, 7, 9]) await open(id, "/never");
  expect(uplink.sent(FrameType.reset).map(({ stream }) => stream)).toEqual([9]);
  for (let beat = 0; beat < 7; beat++) {
    uplink.deliver(encodeFrame(FrameType.pong, 0));
    await clock.advance(5000);
  }
  await open(11, "/small");
  await flow();
  expect([uplink.sent(FrameType.reset).length, uplink.sentBody(11).toString()]).toEqual([5, "small"]);
});

test("HEAD has the length and no body; a bad path is the visitor's 400", async () => {
  const { uplink, card, open } = startLinked();
  await open(1, "/video", "HEAD");
  await open(3, "/%ff");
  expect(uplink.sentJson(FrameType.response)).toMatchObject([
    { headers: { "content-length": "100000" } },
    { status: 400 },
  ]);
  expect([uplink.sentBody(1).length, card.openHandles]).toEqual([0, 0]);
});

test("a request's body is credited as it is read, and one too long is refused", async () => {
  const { uplink, clock, open } = startLinked();
  const piece = Buffer.alloc(1000, "a");
  await open(1, "/echo", "POST");
  await open(3, "/echo", "POST");
  uplink.deliver(encodeFrame(FrameType.data, 1, piece), encodeFrame(FrameType.end, 1));
  for (let count = 0; count < 3; count++) uplink.deliver(encodeFrame(FrameType.data, 3, piece));
  await clock.advance();
  expect(uplink.sentBody(1)).toEqual(piece);
  expect(uplink.sentJson(FrameType.response, 3)[0].status).toBe(413);
});

test("data that was given no credit closes the link", async () => {
  const { uplink, open } = startLinked();
  await open(1, "/never");
  uplink.deliver(encodeFrame(FrameType.data, 1, Buffer.from("x")));
  expect(uplink.closed).toEqual({ code: CloseCode.protocol, reason: "data beyond the credit" });
});

test("the chip's own call sends a body and reads the reply", async () => {
  const { link, uplink, clock, flow } = startLinked();
  const pending = link.call("PUT", "/file", {}, new BytesBody("content"));
  await flow();
  expect(uplink.sentJson(FrameType.request, 2)).toEqual([
    { method: "PUT", url: "/file", headers: { "content-length": "7" } },
  ]);
  expect(uplink.sentBody(2).toString()).toBe("content");
  uplink.deliver(encodeJsonFrame(FrameType.response, 2, { status: 201, headers: {} }));
  const reply = await pending;
  const body = readText({ header: () => undefined, readBody: (sink) => reply.readBody(sink) }, 99);
  await clock.advance();
  uplink.deliver(encodeFrame(FrameType.data, 2, Buffer.from("done")), encodeFrame(FrameType.end, 2));
  expect([reply.status, await body]).toEqual([201, "done"]);
});

test("a call fails when the link drops, and at once while it is down", async () => {
  const { link, uplink } = startLinked();
  const pending = link.call("GET", "/list");
  uplink.listener.onClosed("reset");
  await expect(pending).rejects.toThrow("the link dropped");
  await expect(link.call("GET", "/list")).rejects.toThrow("the link is down");
});

test("a call yields most of the link to a visitor, but not all", async () => {
  const { link, uplink, open, flow, clock } = startLinked();
  await open(1, "/video");
  link.call("PUT", "/file", {}, new BytesBody(VIDEO)).catch(() => {});
  uplink.deliver(encodeCreditFrame(1, 100_000));
  while (uplink.sentBody(1).length < 80_000) {
    uplink.drain();
    await clock.advance();
  }
  expect(uplink.sentBody(2).length).toBeGreaterThan(0);
  expect(uplink.sentBody(2).length).toBeLessThan(20_000);
  await flow();
  expect(uplink.sentBody(2).length).toBe(32_768);
});
