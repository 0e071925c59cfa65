import { expect, test } from "vitest";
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
  await statusOf(visit("/"));
  expect(chip.requests[1].head.uncounted).toBe(true);
  expect((await batch(chip, 0)).visits).toEqual([["??", 1]]);
});
