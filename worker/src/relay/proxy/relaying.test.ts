import { expect, test } from "vitest";
import { MAX_MESSAGE_TO_CHIP_BYTES, STREAM_IDLE_TIMEOUT_MS } from "#shared/limits";
import { decodeUtf8 } from "#shared/text";
import { advance } from "../../testing/clock.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { bytesOf, isSame, noise, statusOf, textOf, visit } from "../../testing/site.ts";
import { MAX_QUEUED_PER_VISITOR } from "../link/admission.ts";
import { MAX_QUEUE_WAIT_MS } from "../link/multiplexer.ts";
import { MAX_STALL_MS, WINDOW_BYTES } from "./transfer.ts";

const NO_STORE = { "cache-control": "no-store" };

test("relays a response, and sends the request and its end in one message", async () => {
  const chip = await linkChip(() => ({ status: 418, headers: { "x-pot": "tea" }, body: "short and stout" }));
  const before = chip.messages.length;
  const response = await visit("/coffee");
  expect([response.status, await response.text()]).toEqual([418, "short and stout"]);
  expect(Object.fromEntries(response.headers)).toMatchObject({ "x-pot": "tea", "x-served-by": "chip" });
  expect(chip.requests[0].hasEnded).toBe(true);
  expect(chip.messages.length - before).toBe(1);
});

test("hands on a redirect without following it", async () => {
  await linkChip(() => ({ status: 301, headers: { location: "/new" } }));
  const response = await visit("/old");
  expect([response.status, response.headers.get("location")]).toEqual([301, "/new"]);
});

test("the first bytes reach the visitor before the chip has sent the rest", async () => {
  const chip = await linkChip();
  const pending = visit("/log");
  const exchange = await chip.nextRequest();
  exchange.start(200, NO_STORE);
  await exchange.write("first");
  const reader = (await pending).body.getReader();
  expect(decodeUtf8((await reader.read()).value)).toBe("first");
  exchange.end();
  expect((await reader.read()).done).toBe(true);
});

test("HEAD gives the length and no body", async () => {
  const chip = await linkChip(() => ({ headers: { "content-length": "1234" } }));
  const response = await visit("/file", {}, { method: "HEAD" });
  expect([response.headers.get("content-length"), await response.text()]).toEqual(["1234", ""]);
  expect(chip.requests[0].head.method).toBe("HEAD");
});

test("a posted body goes to the chip only as it gives credit, in messages that it can hold", async () => {
  const chip = await linkChip();
  const body = noise(8192);
  const pending = visit("/submit", { "content-type": "text/plain" }, { method: "POST", body });
  const exchange = await chip.nextRequest();
  expect(exchange.head.headers).toMatchObject({ "content-length": "8192", "content-type": "text/plain" });
  await chip.sync();
  expect(exchange.body.length).toBe(0);
  exchange.grant(100);
  await chip.sync();
  await chip.sync();
  expect(exchange.body.length).toBe(100);
  exchange.grant(10_000);
  await chip.until(() => exchange.hasEnded);
  expect(isSame(exchange.body, body)).toBe(true);
  expect(Math.max(...chip.messages.map((message) => message.byteLength))).toBe(MAX_MESSAGE_TO_CHIP_BYTES);
  await exchange.reply({ body: "thanks" });
  expect(await textOf(pending)).toBe("thanks");
});

test("the chip may refuse a post without reading it", async () => {
  await linkChip(() => ({ status: 429, body: "later" }));
  expect(await statusOf(visit("/submit", {}, { method: "POST", body: "hello" }))).toBe(429);
});

test("requests in flight and in the queue fail at once when the link drops", async () => {
  const chip = await linkChip(undefined, { maxStreams: 1 });
  const pending = [visit("/a"), visit("/b")];
  await chip.nextRequest();
  await unplug(chip);
  for (const response of await Promise.all(pending)) {
    expect([response.status, await response.text()]).toEqual([503, expect.stringContaining("offline")]);
  }
});

test.each([
  ["the link drops", { "content-length": "9000" }, (chip) => unplug(chip)],
  ["the link drops and the length is unknown", {}, (chip) => unplug(chip)],
  ["the chip resets it", {}, (_, exchange) => exchange.reset()],
  ["it ends short of its length", { "content-length": "9000" }, (_, exchange) => exchange.end()],
])("a download fails and nothing is cached when %s", async (_, length, cut) => {
  const chip = await linkChip();
  const pending = visit("/assets/photo-0123ABCD.jpg");
  const exchange = await chip.nextRequest();
  exchange.start(200, { "cache-control": "public, max-age=600, immutable", ...length });
  await exchange.write(noise(3000));
  const outcome = expect(bytesOf(await pending)).rejects.toThrow();
  await cut(chip, exchange);
  await outcome;
  await linkChip(() => ({ body: "whole" }));
  expect(await textOf(visit("/assets/photo-0123ABCD.jpg"))).toBe("whole");
});

test("admits as many streams as the chip announced, queues some and sheds the rest", async () => {
  const chip = await linkChip(undefined, { maxStreams: 2 });
  const running = [visit("/a"), visit("/b")];
  await chip.until(() => chip.requests.length === 2);
  const greedy = (_, index) => visit(`/${index}.png`, { "cf-connecting-ip": "203.0.113.1" });
  const pending = [...running, ...Array.from({ length: MAX_QUEUED_PER_VISITOR + 1 }, greedy)];
  const shed = await Promise.race(pending);
  expect([shed.status, shed.headers.get("retry-after")]).toEqual([503, "5"]);
  await chip.sync();
  expect(chip.requests.length).toBe(2);
  chip.answer = () => ({ headers: NO_STORE });
  for (const exchange of chip.requests.slice()) await exchange.reply({ headers: NO_STORE });
  const statuses = await Promise.all(pending.map(statusOf));
  expect(statuses.filter((status) => status === 200).length).toBe(2 + MAX_QUEUED_PER_VISITOR);
});

test("a request that the chip never answers gets 504, and its stream is reset", async () => {
  const chip = await linkChip();
  const pending = visit("/slow");
  const exchange = await chip.nextRequest();
  advance(MAX_QUEUE_WAIT_MS);
  await chip.sync();
  advance(STREAM_IDLE_TIMEOUT_MS - MAX_QUEUE_WAIT_MS);
  expect(await statusOf(pending)).toBe(504);
  expect(await chip.until(() => exchange.resetReason)).toBe("idle");
});

test("a chip with no room for a request makes it a 503", async () => {
  const chip = await linkChip();
  const pending = visit("/page");
  (await chip.nextRequest()).reset();
  expect(await textOf(pending)).toContain("busy");
});

test("the stream is reset when its only visitor leaves", async () => {
  const chip = await linkChip();
  const pending = visit("/video.mp4");
  const exchange = await chip.nextRequest();
  exchange.start(200, { "content-length": "9000000" });
  await exchange.write("start");
  await (await pending).body.cancel();
  await exchange.write(noise(4_000_000));
  expect(exchange.resetReason).toBe("the visitor left");
});

test("a visitor who reads nothing does not hold the chip's stream for a file that can be stored", async () => {
  const body = noise(2_000_000);
  const chip = await linkChip(({ url }) => ({ body: url === "/big" ? body : "small" }), { maxStreams: 1 });
  const stalled = await visit("/big");
  expect(await textOf(visit("/page"))).toBe("small");
  expect(chip.requests[0].sentBytes).toBe(body.length);
  expect(isSame(await bytesOf(stalled), body)).toBe(true);
});

test.each([
  ["another request needs the stream", () => statusOf(visit("/page"))],
  ["it lasts too long", () => advance(MAX_STALL_MS)],
])("a stall on a body that cannot be stored is cut off when %s", async (_, provoke) => {
  const body = noise(3_000_000);
  const chip = await linkChip(({ url }) => ({ headers: NO_STORE, body: url === "/big" ? body : "" }), {
    maxStreams: 1,
  });
  const stalled = await visit("/big");
  const [exchange] = chip.requests;
  await chip.until(() => exchange.sentBytes > WINDOW_BYTES);
  const provoked = provoke();
  await expect
    .poll(async () => {
      await chip.sync();
      advance(250);
      return exchange.resetReason;
    })
    .toBeDefined();
  await provoked;
  expect(exchange.sentBytes).toBeLessThan(2 * WINDOW_BYTES);
  await expect(bytesOf(stalled)).rejects.toThrow();
});
