import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { INITIAL_CHIP_CREDIT_BYTES } from "#shared/limits";
import { advance, testClock } from "../../../testing/clock.ts";
import { linkChip, unplug } from "../../../testing/scripted-chip.ts";
import { bytesOf, inRelay, isSame, noise, statusOf, textOf, visit } from "../../../testing/site.ts";
import { MAX_QUEUE_WAIT_MS } from "../../link/multiplexer.ts";
import { PAGE_BYTES, PagePool } from "./page-pool.ts";
import { READ_AHEAD_BYTES } from "./part-fetcher.ts";
import { SparseBody } from "./sparse-body.ts";

const MB = 1_000_000;
const VIDEO = noise(17 * MB);

/** Answers as the firmware's files do. A path that ends in `.mp4` has the video, and any other a word. */
function serve({ url, headers: asked }, body = VIDEO, etag = '"1"') {
  if (!url.endsWith(".mp4")) return { body: "small" };
  const headers = { "cache-control": "max-age=60", "accept-ranges": "bytes", etag };
  if (asked["if-none-match"] === etag) return { status: 304, headers };
  const [, first, last] = (asked["if-range"] === etag && /(\d+)-(\d+)/.exec(asked.range)) || [];
  if (!first) return { headers, body };
  headers["content-range"] = `bytes ${first}-${last}/${body.length}`;
  return { status: 206, headers, body: body.subarray(Number(first), Number(last) + 1) };
}

const sentBy = (chip) => chip.requests.reduce((total, { sentBytes }) => total + sentBytes, 0);

async function expectRange(start, end, body = VIDEO) {
  const part = await bytesOf(visit("/a.mp4", { range: `bytes=${start}-${end - 1}` }));
  expect(Buffer.compare(part, body.subarray(start, end))).toBe(0);
}

test("a file too long for the store crosses the link once, whenever and however it is asked for", async () => {
  const chip = await linkChip(serve);
  await Promise.all([expectRange(0, MB), expectRange(0, MB / 2), expectRange(9 * MB, 10 * MB)]);
  advance(61_000);
  await chip.sync();
  await expectRange(9.5 * MB, 10.5 * MB);
  await expectRange(8.5 * MB, 9.5 * MB);
  await expectRange(1, MB);
  expect(sentBy(chip) / (3 * MB)).toBeLessThan(1.05);
});

test("a seek in a cold file does not wait for the bytes before it", async () => {
  const chip = await linkChip(serve);
  await expectRange(14 * MB, 14 * MB + 1000);
  expect(sentBy(chip)).toBeLessThanOrEqual(2 * INITIAL_CHIP_CREDIT_BYTES);
});

test("the request that found a file gives way to a seek at once", async () => {
  const chip = await linkChip();
  const pending = visit("/a.mp4", { range: `bytes=${MB}-` });
  const exchange = await chip.nextRequest();
  exchange.start(200, { ...serve(exchange.head).headers, "content-length": String(VIDEO.length) });
  await pending;
  await exchange.write(VIDEO.subarray(0, 1000));
  expect(await chip.until(() => exchange.resetReason)).toBe("enough for now");
  expect(chip.requests[1].head.headers.range).toBe(`bytes=${MB}-${VIDEO.length - 1}`);
});

test("visitors who read nothing hold no stream, and can go on later", async () => {
  const body = VIDEO.subarray(0, 3 * MB);
  const chip = await linkChip((head) => serve(head, body), { maxStreams: 1 });
  const stalled = await visit("/a.mp4");
  await chip.until(() => chip.requests[0].resetReason);
  expect(sentBy(chip) / READ_AHEAD_BYTES).toBeCloseTo(1, 0);
  expect(await textOf(visit("/page"))).toBe("small");
  expect(isSame(await bytesOf(stalled), body)).toBe(true);
});

test("six large files leave streams for a page and a post, and all arrive without waste", async () => {
  const body = VIDEO.subarray(0, 400_000);
  const chip = await linkChip();
  const photos = [1, 2, 3, 4, 5, 6].map((index) => bytesOf(visit(`/${index}.mp4`)));
  // Each gets its first credit's worth, and then the chip stands still.
  const begun = [];
  for (let opened = 0; opened < 6; ) {
    const exchange = await chip.nextRequest();
    if (exchange.head.headers.range) continue;
    opened++;
    begun.push(exchange);
    exchange.start(200, { ...serve(exchange.head).headers, "content-length": String(body.length) });
    await exchange.write(body.subarray(0, INITIAL_CHIP_CREDIT_BYTES));
  }
  await chip.sync();
  const open = chip.requests.filter(({ resetReason }) => resetReason === undefined);
  expect(open.map(({ id }) => id)).toEqual([begun[0].id, begun[1].id]);
  chip.answer = (head) => serve(head, body);
  expect([await textOf(visit("/page")), await textOf(visit("/form", {}, { method: "POST" }))]).toEqual([
    "small",
    "small",
  ]);
  for (const exchange of open) void exchange.write(body.subarray(exchange.sentBytes)).then(exchange.end);
  for (const photo of photos) expect(isSame(await photo, body)).toBe(true);
  expect(sentBy(chip)).toBe(6 * body.length);
  await unplug(chip);
  expect(isSame(await bytesOf(visit("/6.mp4")), body)).toBe(true);
});

test("a download does not keep its own visitor from the other stream", async () => {
  const chip = await linkChip(undefined, { maxStreams: 2 });
  const address = { "cf-connecting-ip": "203.0.113.1" };
  const video = visit("/a.mp4", address);
  const exchange = await chip.nextRequest();
  const script = visit("/app.js", address);
  await statusOf(visit("/ping"));
  chip.answer = serve;
  exchange.start(200, { ...serve(exchange.head).headers, "content-length": String(VIDEO.length) });
  await video;
  await exchange.write("start");
  expect(await textOf(script)).toBe("small");
});

test("a long answer that cannot be resumed waits for its turn before it begins", async () => {
  const chip = await linkChip();
  const pending = [1, 2, 3].map((index) => visit(`/${index}`));
  const exchanges = [await chip.nextRequest(), await chip.nextRequest(), await chip.nextRequest()];
  const headers = { "cache-control": "no-store", "content-length": "100000" };
  for (const exchange of exchanges) exchange.start(200, headers);
  expect(await chip.until(() => exchanges[2].resetReason)).toBe("bulk must wait");
  chip.answer = () => ({ headers, body: noise(100_000) });
  for (const exchange of exchanges.slice(0, 2)) void exchange.write(noise(100_000)).then(exchange.end);
  for (const response of pending) expect((await bytesOf(response)).length).toBe(100_000);
  expect(chip.requests[3].head).toMatchObject({ url: exchanges[2].head.url, uncounted: true });
});

test("a request waits as long as the chip makes progress, and no longer", async () => {
  const chip = await linkChip(undefined, { maxStreams: 1 });
  const first = visit("/first");
  const exchange = await chip.nextRequest();
  exchange.start(200);
  await first;
  let status: number | undefined;
  const queued = statusOf(visit("/second")).then((got) => {
    status = got;
  });
  const pass = async () => {
    advance(MAX_QUEUE_WAIT_MS / 3);
    await chip.sync();
    await statusOf(visit("/ping"));
  };
  for (let step = 0; step < 12; step++) {
    await exchange.write("more");
    await chip.sync();
    await pass();
  }
  expect(status).toBeUndefined();
  for (let step = 0; step < 3; step++) await pass();
  await queued;
  expect(status).toBe(503);
});

test.each([
  ["replaced", (head) => serve(head, VIDEO.subarray(1, MB), '"2"'), 200],
  ["deleted", () => ({ status: 404 }), 404],
])("held parts of a file that is %s reach nobody, not even a running download", async (_, answer, status) => {
  const chip = await linkChip(serve);
  await expectRange(0, MB);
  const running = await visit("/a.mp4", { range: `bytes=0-${MB - 1}` });
  chip.answer = answer;
  chip.emit("changed", { prefix: "/a.mp4" });
  await chip.sync();
  await expect(bytesOf(running)).rejects.toThrow();
  const next = await visit("/a.mp4");
  expect([next.status, (await bytesOf(next)).length]).toEqual([status, status === 200 ? MB - 1 : 0]);
});

test("a download outlives news that turns out not to be about its file", async () => {
  const chip = await linkChip(serve);
  const running = await visit("/a.mp4", { range: `bytes=0-${MB - 1}` });
  chip.emit("changed", { prefix: "/" });
  await chip.sync();
  expect(isSame(await bytesOf(running), VIDEO.subarray(0, MB))).toBe(true);
});

test("two versions are never joined, even if no change is announced", async () => {
  const chip = await linkChip(serve);
  await expectRange(0, 1000);
  await chip.until(() => chip.requests[0].resetReason);
  chip.answer = (head) => serve(head, VIDEO.subarray(1), '"2"');
  await expect(bytesOf(visit("/a.mp4"))).rejects.toThrow();
  await expectRange(0, 1000, VIDEO.subarray(1));
});

test("pages overflow from memory into a bounded number of rows and writes", () =>
  inRelay(({ storage }) => {
    const limits = { memoryBytes: 2 * PAGE_BYTES, rows: 2, writesPerHour: 3 };
    const body = new SparseBody(new PagePool(storage.sql, testClock, limits), VIDEO.length);
    body.write(0, VIDEO.subarray(0, 6 * PAGE_BYTES));
    const held = [0, 1, 2, 3, 4, 5].map((page) => {
      const range = { start: page * PAGE_BYTES + 7, end: page * PAGE_BYTES + 99 };
      const bytes = body.read(range);
      return bytes && isSame(bytes, VIDEO.subarray(range.start, range.end));
    });
    expect(held).toEqual([undefined, true, true, undefined, true, true]);
    expect(storage.sql.exec("SELECT count(*) AS rows FROM spooled_pages_v1").one().rows).toBe(2);
  }));
