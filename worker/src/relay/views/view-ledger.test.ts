import { expect, test } from "vitest";
import { decodeUtf8 } from "#shared/text";
import { advance } from "../../testing/clock.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, statusOf, visit } from "../../testing/site.ts";
import { FLUSH_INTERVAL_MS } from "./view-ledger.ts";

const home = () => ({ headers: { "cache-control": "s-maxage=3600", etag: '"1"' }, body: "home", page: "/" });
const batch = async (chip, index) => (await chip.until(() => chip.events[index])).data;

test("100 visitors on a cold page cost one request, and the other 99 come in two batches", async () => {
  const chip = await linkChip(home);
  await Promise.all(Array.from({ length: 100 }, () => statusOf(visit("/", { "cf-ipcountry": "DE" }))));
  expect(chip.requests.map(({ head }) => head.uncounted)).toEqual([undefined]);
  const first = await batch(chip, 0);
  chip.emit("views-counted", { id: first.id });
  await chip.sync();
  advance(FLUSH_INTERVAL_MS);
  expect([first.visits, (await batch(chip, 1)).visits]).toEqual([[["DE", 1]], [["DE", 98]]]);
});

test("a batch is repeated unchanged across a drop and an eviction; 304s and stale copies count", async () => {
  const chip = await linkChip(home);
  await statusOf(visit("/"));
  advance(FLUSH_INTERVAL_MS);
  await statusOf(visit("/", { "cf-ipcountry": "FR", "if-none-match": '"1"' }));
  const unacknowledged = await batch(chip, 0);
  expect(unacknowledged).toMatchObject({ visits: [["FR", 1]], recent: [{ path: "/", status: 304 }] });
  await unplug(chip);
  await statusOf(visit("/", {}, { method: "HEAD" }));
  advance(FLUSH_INTERVAL_MS);
  await statusOf(visit("/", { "cf-ipcountry": "JP" }));
  await evict();

  const next = await linkChip(home);
  expect(await batch(next, 0)).toEqual(unacknowledged);
  next.emit("views-counted", { id: unacknowledged.id });
  expect((await batch(next, 1)).visits).toEqual([["JP", 1]]);
});

test("a revalidation is counted by the relay alone", async () => {
  const chip = await linkChip(home);
  await statusOf(visit("/"));
  chip.emit("changed", { prefix: "/" });
  await chip.sync();
  advance(FLUSH_INTERVAL_MS);
  await statusOf(visit("/"));
  expect(chip.requests[1].head.uncounted).toBe(true);
  expect((await batch(chip, 0)).visits).toEqual([["??", 1]]);
});

const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
const anyPage = ({ url }) => ({ ...home(), page: url });

async function audience(chip, method = "GET", query = "") {
  const exchange = chip.call(method, `/audience${query}`);
  exchange.end();
  exchange.grant(4096);
  await chip.until(() => exchange.hasEnded);
  return JSON.parse(exchange.pieces.map(decodeUtf8).join("") || "null");
}

test("200 link previews are no visit, even on a cold home page, and 5 readers of a post are five", async () => {
  const chip = await linkChip(anyPage);
  const preview = (_, n) => {
    const agent = `Mastodon/4.3.0 (http.rb/5.2.0; +https://social-${n}.example/)`;
    return statusOf(visit(n % 2 ? "/post" : "/", { "user-agent": agent }));
  };
  await Promise.all(Array.from({ length: 200 }, preview));
  expect(chip.requests.map(({ head }) => head.uncounted)).toEqual([true, true]);
  const reader = {
    "user-agent": FIREFOX,
    "cf-ipcountry": "DE",
    referer: "https://www.news.example/item?id=1",
  };
  for (let n = 0; n < 5; n++) await statusOf(visit("/post", reader));
  await statusOf(visit("/", { ...reader, referer: "http://localhost/post" }));
  await statusOf(visit("/next", { ...reader, "sec-purpose": "prefetch;prerender" }));

  const first = await batch(chip, 0);
  chip.emit("views-counted", { id: first.id });
  await chip.sync();
  advance(FLUSH_INTERVAL_MS);
  expect([first.visits, (await batch(chip, 1)).visits]).toEqual([[], [["DE", 5]]]);
  await evict();
  expect(await audience(chip)).toMatchObject({
    visits: 5,
    reads: 6,
    robots: 200,
    prefetches: 1,
    pages: [
      ["/post", 5],
      ["/", 1],
    ],
    referrers: [["news.example", 5]],
  });
  expect(await audience(chip, "GET", "?month=last")).toMatchObject({ visits: 0, pages: [] });
  await audience(chip, "DELETE");
  expect(await audience(chip)).toMatchObject({ robots: 0, pages: [], referrers: [] });
});

test("a first reader of a cold post is counted by the relay, and listed by the chip", async () => {
  const chip = await linkChip(anyPage);
  await statusOf(visit("/post", { "cf-ipcountry": "JP" }));
  expect(chip.requests[0].head.uncounted).toBeUndefined();
  expect(await batch(chip, 0)).toMatchObject({ visits: [["JP", 1]], recent: [] });
});
