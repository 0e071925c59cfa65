import { expect, test } from "vitest";
import { advance } from "../../testing/clock.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { bytesOf, evict, inRelay, isSame, noise, statusOf, textOf, visit } from "../../testing/site.ts";
import { REVALIDATION_PATIENCE_MS } from "../proxy/chip-proxy.ts";
import { CopyTable, MAX_STORED_COPIES } from "./copy-table.ts";

const PAGE = { "cache-control": "public, max-age=0, s-maxage=10", etag: '"v1"' };
const page = ({ headers }) =>
  headers["if-none-match"] === PAGE.etag ? { status: 304, headers: PAGE } : { headers: PAGE, body: "home" };

async function served(pending) {
  const response = await pending;
  return `${response.status} ${response.headers.get("x-served-by")} ${await response.text()}`;
}

test("a copy is served for s-maxage, then revalidated, as it is after a change", async () => {
  const chip = await linkChip(page);
  expect(await served(visit("/"))).toBe("200 chip home");
  expect(await served(visit("/"))).toBe("200 edge home");
  expect(await served(visit("/", { "if-none-match": 'W/"v1"' }))).toBe("304 edge ");
  advance(10_000);
  expect(await served(visit("/"))).toBe("200 chip home");
  expect(await served(visit("/"))).toBe("200 edge home");
  chip.emit("changed", { prefix: "/" });
  await chip.sync();
  expect(await served(visit("/"))).toBe("200 chip home");
  expect(chip.requests.map(({ head }) => head.headers["if-none-match"])).toEqual([undefined, '"v1"', '"v1"']);
});

test("the last good copy stands in for a 5xx, a slow chip and an absent one, even after eviction", async () => {
  const chip = await linkChip(page);
  await textOf(visit("/"));
  advance(10_000);
  chip.answer = () => ({ status: 500 });
  expect(await served(visit("/"))).toBe("200 edge-stale home");
  chip.answer = () => undefined;
  const slow = visit("/");
  await chip.until(() => chip.requests.length === 3);
  advance(REVALIDATION_PATIENCE_MS);
  expect(await served(slow)).toBe("200 edge-stale home");
  await unplug(chip);
  await evict();
  expect(await served(visit("/"))).toBe("200 edge-stale home");
});

test("what the chip marks no-store is not kept", async () => {
  const chip = await linkChip(() => ({ headers: { "cache-control": "no-store" } }));
  await textOf(visit("/now"));
  await unplug(chip);
  expect(await statusOf(visit("/now"))).toBe(503);
});

test("late joiners share a stream, and it outlives the visitor who began it", async () => {
  const chip = await linkChip();
  const first = visit("/");
  const exchange = await chip.nextRequest();
  exchange.start(200, PAGE);
  await exchange.write("one ");
  const late = await Promise.all(Array.from({ length: 20 }, () => visit("/")));
  await (await first).body.cancel();
  await exchange.write("two");
  exchange.end();
  expect(new Set(await Promise.all(late.map(served)))).toEqual(new Set(["200 edge one two"]));
  expect(chip.requests.length).toBe(1);
});

test("a video costs one transfer, whatever the ranges and queries", async () => {
  const body = noise(1_200_000);
  const chip = await linkChip(() => ({ headers: PAGE, body }));
  const probe = await visit("/video.mp4", { range: "bytes=0-1" });
  expect([probe.status, probe.headers.get("content-range")]).toEqual([206, "bytes 0-1/1200000"]);
  expect(await bytesOf(probe)).toEqual(body.slice(0, 2));
  expect(isSame(await bytesOf(visit("/vid%65o.mp4")), body)).toBe(true);
  for (let x = 1; x <= 60; x++) {
    const start = x * 17_476;
    const part = await bytesOf(visit(`/video.mp4?x=${x}`, { range: `bytes=${start}-${start + 99}` }));
    expect(part).toEqual(body.slice(start, start + 100));
  }
  expect(await bytesOf(visit("/video.mp4", { range: "bytes=-5" }))).toEqual(body.slice(-5));
  expect(await statusOf(visit("/video.mp4", { range: "bytes=1200000-" }))).toBe(416);
  expect(await statusOf(visit("/video.mp4", { range: "bytes=0-1", "if-range": '"v0"' }))).toBe(200);
  expect(chip.requests.length).toBe(1);
});

test("a range of a file that cannot be stored is asked of the chip", async () => {
  const headers = { "cache-control": "no-store" };
  await linkChip((head) => (head.headers.range ? { status: 206, body: "b" } : { headers, body: "abc" }));
  expect(await served(visit("/huge", { range: "bytes=1-1" }))).toBe("206 chip b");
});

test("only the parameters that a route uses reach the chip", async () => {
  await linkChip(({ url }) => ({ body: url }), { queries: [["/book/*", ["page", "q"]]] });
  expect(await textOf(visit("/book/entries?x=1&q=a+%26b&page=2"))).toBe("/book/entries?page=2&q=a%20%26b");
});

test("a gzipped page is the same on a miss, on a hit and for a client without gzip", async () => {
  const text = "<p>hello</p>".repeat(50);
  const body = await bytesOf(
    new Response(new Response(text).body.pipeThrough(new CompressionStream("gzip"))),
  );
  await linkChip(() => ({ headers: { ...PAGE, "content-encoding": "gzip" }, body }));
  for (const servedBy of ["chip", "edge"]) {
    const response = await visit("/", { "accept-encoding": "gzip, br" });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-encoding": "gzip",
      "x-served-by": servedBy,
    });
    expect(await response.text()).toBe(text);
  }
  const plain = await visit("/", { "accept-encoding": "gzip;q=0" });
  expect([plain.headers.get("content-encoding"), await plain.text()]).toEqual([null, text]);
});

test("an immutable asset goes into the Cache API, and is answered from there", async () => {
  const path = "/assets/app-0123ABCD.js";
  await linkChip(() => ({ headers: { "cache-control": "public, max-age=31536000, immutable" }, body: "js" }));
  expect(await served(visit(path))).toBe("200 chip js");
  await expect
    .poll(async () => (await caches.default.match(`http://localhost/_kept${path}`))?.text())
    .toBe("js");
  await inRelay(({ storage }) => new CopyTable(storage).delete(path));
  await evict();
  expect(await served(visit(`${path}?x=1`))).toBe("200 edge js");
});

test("the table is bounded, and evicts the lowest rank", () =>
  inRelay(({ storage }) => {
    const table = new CopyTable(storage);
    const evicted = [];
    for (let index = 0; index <= MAX_STORED_COPIES; index++) {
      const copy = {
        bodyId: `${index}`,
        head: { status: 200, headers: {} },
        size: 1,
        storedAt: index,
        reads: 1,
        usedAt: 0,
      };
      evicted.push(...table.save(`/${index}`, copy, noise(1), () => ["/7", "/0"]));
    }
    expect([evicted, table.find("/7")]).toEqual([["/7"], undefined]);
  }));
