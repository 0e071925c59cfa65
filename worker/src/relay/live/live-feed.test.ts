import { expect, test } from "vitest";
import { SILENCE_TIMEOUT_MS, STATS_INTERVAL_MS } from "#shared/limits";
import { MAX_VIEWER_STALL_MS, MAX_VIEWERS_PER_ADDRESS, Viewers } from "../../common/live/viewers.ts";
import { advance, testClock } from "../../testing/clock.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, statusOf, visit, watch } from "../../testing/site.ts";

const stats = async () => (await visit("/stats")).json();

async function pushingChip() {
  const chip = await linkChip(() => ({ page: "/about" }));
  chip.emit("stats", { visitors: 7, novel: true });
  await chip.sync();
  return chip;
}

test("/stats is the last push, and gives its age once the chip is away, across evictions", async () => {
  const chip = await pushingChip();
  await evict();
  expect(await stats()).toEqual({ visitors: 7, novel: true, online: true, age_ms: 0, clients: 0 });
  await unplug(chip);
  await evict();
  advance(3_600_000);
  expect(await stats()).toMatchObject({ visitors: 7, online: false, age_ms: 3_600_000 });
  expect(chip.requests).toEqual([]);
});

test("a viewer gets stats, console and link events, and learns of silence unasked", async () => {
  const chip = await pushingChip();
  const viewer = await watch();
  chip.emit("stats", { visitors: 8 });
  await expect.poll(() => viewer.events("stats").map(({ visitors }) => visitors)).toEqual([7, 8]);
  await statusOf(visit("/about?secret", { "cf-ipcountry": "DE" }));
  advance(SILENCE_TIMEOUT_MS);
  await expect.poll(() => viewer.events("console")).toMatchObject([{ country: "DE", path: "/about" }]);
  await expect.poll(() => viewer.events("stats").at(-1).online).toBe(false);
  await linkChip();
  await expect.poll(() => viewer.events("link").map(({ online }) => online)).toEqual([true, false, true]);
});

test("an address has a cap, and its slots come back when its viewers leave", async () => {
  const chip = await pushingChip();
  const address = { "cf-connecting-ip": "203.0.113.5" };
  const open = [];
  while (open.length < MAX_VIEWERS_PER_ADDRESS) open.push(await visit("/_stream", address));
  expect(await statusOf(visit("/_stream", address))).toBe(429);
  for (const response of open) await response.body.cancel();
  await expect
    .poll(async () => {
      advance(STATS_INTERVAL_MS);
      chip.emit("stats", {});
      await chip.sync();
      return (await stats()).clients;
    })
    .toBe(0);
  expect((await watch(address)).response.status).toBe(200);
});

test("500 abandoned streams and a stalled one are dropped while another goes on", async () => {
  const viewers = new Viewers(testClock);
  const reader = viewers.add("reader", () => "a").getReader();
  viewers.add("stalled", () => "a");
  for (let index = 0; index < 500; index++) await viewers.add(`${index}`, () => "a").cancel();
  await reader.read();
  await expect.poll(() => viewers.count).toBe(2);
  advance(MAX_VIEWER_STALL_MS);
  viewers.broadcast("b");
  expect([viewers.count, (await reader.read()).value]).toEqual([1, new TextEncoder().encode("b")]);
});
