import { expect, test } from "vitest";
import { CloseCode, encodeFrame, encodeJsonFrame, FrameType } from "#shared/frames";
import { SILENCE_TIMEOUT_MS } from "#shared/limits";
import { advance } from "../../testing/clock.ts";
import { linkChip } from "../../testing/scripted-chip.ts";
import { evict, inRelay, isSame, noise, runAlarm, statusOf, textOf, visit } from "../../testing/site.ts";
import { LIVENESS_INTERVAL_MS } from "./chip-link.ts";

test("a chip that reconnects while its old socket lingers stays online when that one closes", async () => {
  const old = await linkChip();
  await linkChip(() => ({ body: "new" }));
  expect((await old.closure()).code).toBe(CloseCode.replaced);
  await evict();
  old.socket.close(1000);
  expect(await textOf(visit("/"))).toBe("new");
  expect(await textOf(visit("/ping"))).toBe("pong");
});

test.each([
  ["text message", "hello"],
  ["message too long", encodeFrame(99, 0, new Uint8Array(8192))],
  ["truncated frame", encodeFrame(FrameType.event, 0, new Uint8Array(9)).slice(0, 10)],
  ["malformed event", encodeJsonFrame(FrameType.event, 0, { name: 7 })],
  ["bad stream id", encodeJsonFrame(FrameType.request, 3, { method: "GET", url: "/", headers: {} })],
])("the link closes with the reason %j, and can be made again", async (reason, message) => {
  const chip = await linkChip();
  chip.socket.send(message);
  expect(await chip.closure()).toEqual({ code: CloseCode.protocol, reason });
  expect(await statusOf(visit("/ping"))).toBe(503);
  await linkChip();
  expect(await statusOf(visit("/ping"))).toBe(200);
});

test("unknown frame types, events and streams are skipped", async () => {
  const chip = await linkChip();
  chip.send(encodeFrame(9, 0), encodeFrame(99, 1), encodeFrame(FrameType.end, 77));
  chip.emit("novelty", 1);
  await chip.sync();
  expect(await statusOf(visit("/ping"))).toBe(200);
});

test("hibernation keeps the link, its liveness and its stream ids", async () => {
  const chip = await linkChip(() => ({}));
  await statusOf(visit("/a"));
  advance(SILENCE_TIMEOUT_MS - 1);
  await chip.sync();
  await evict();
  advance(SILENCE_TIMEOUT_MS - 1);
  expect(await statusOf(visit("/b"))).toBe(200);
  expect(chip.requests[1].id).toBeGreaterThan(chip.requests[0].id);
});

test.each([
  ["a visitor", () => statusOf(visit("/ping"))],
  ["the alarm", runAlarm],
])("%s notices a silent chip, although a stranger has knocked meanwhile", async (_, notice) => {
  const chip = await linkChip();
  await evict();
  advance(LIVENESS_INTERVAL_MS);
  await linkChip(undefined, { proof: "wrong" });
  await notice();
  expect((await chip.closure()).code).toBe(CloseCode.timeout);
});

test("stats pushes write no rows", async () => {
  const chip = await linkChip();
  const changes = () => inRelay((state) => state.storage.sql.exec("SELECT total_changes() AS n").one().n);
  const before = await changes();
  expect(before).toBeGreaterThan(0);
  for (let push = 0; push < 10; push++) {
    advance(5000);
    chip.emit("stats", { visitors: push });
    await chip.sync();
  }
  expect(await changes()).toBe(before);
});

test("the chip calls the relay's services, with credit both ways", async () => {
  const chip = await linkChip();
  const body = noise(100_000);
  const upload = chip.call("PUT", "/test/objects/a", { "content-length": String(body.length) });
  await upload.write(body);
  upload.end();
  upload.grant(1000);
  await chip.until(() => upload.hasEnded);
  expect(upload.head.status).toBe(201);

  const download = chip.call("GET", "/test/objects/a");
  download.end();
  download.grant(3000);
  await chip.until(() => download.body.length >= 3000);
  await chip.sync();
  expect(download.body.length).toBe(3000);
  download.grant(body.length);
  await chip.until(() => download.hasEnded);
  expect(isSame(download.body, body)).toBe(true);
});

test("a visitor who asks for a service's path gets the chip's answer instead", async () => {
  await linkChip(() => ({ status: 404, body: "from the chip" }));
  expect(await textOf(visit("/test/objects/a"))).toBe("from the chip");
});

test("data beyond the credit closes the link", async () => {
  const chip = await linkChip();
  const call = chip.call("GET", "/unknown");
  call.credit = Number.POSITIVE_INFINITY;
  await call.write(noise(40_000));
  expect((await chip.closure()).reason).toBe("data beyond credit");
});
