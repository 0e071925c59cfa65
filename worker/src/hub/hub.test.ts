import { listDurableObjectIds } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { MAX_VIEWERS } from "../common/live/viewers.ts";
import { ConsoleEvents } from "../relay/live/console-events.ts";
import { advance, testClock } from "../testing/clock.ts";
import { linkChip, unplug } from "../testing/scripted-chip.ts";
import { inRelay, statusOf, visit, watch } from "../testing/site.ts";
import { MAX_RELAY_SILENCE_MS } from "./hub.ts";

/** The streams are held, as one that is collected counts as a viewer who has left. */
function fillRelay() {
  return inRelay(async (_state, relay) => {
    relay.held = [];
    for (let number = 0; number < MAX_VIEWERS; number++) {
      const request = new Request("http://localhost/_stream", {
        headers: { "x-relay-address": `${number}` },
      });
      relay.held.push(await relay.fetch(request));
    }
  });
}

const visitorsSeenBy = (viewer) => viewer.events("stats").map(({ visitors }) => visitors);

test("a hub starts only when the relay is full, and its viewers get every kind of event", async () => {
  const chip = await linkChip(() => ({ page: "/about" }));
  chip.emit("stats", { visitors: 1 });
  await chip.sync();
  const early = await visit("/_stream", {}, { method: "HEAD" });
  expect([early.status, await listDurableObjectIds(env.HUB)]).toEqual([200, []]);
  await fillRelay();

  const first = await watch();
  await expect.poll(() => visitorsSeenBy(first)).toEqual([1]);
  advance(300);
  const second = await watch();
  await expect.poll(() => second.events("stats")).toMatchObject([{ visitors: 1, age_ms: 300 }]);
  expect(await listDurableObjectIds(env.HUB)).toHaveLength(1);

  chip.emit("stats", { visitors: 2 });
  await expect.poll(() => visitorsSeenBy(second)).toEqual([1, 2]);
  await expect.poll(async () => (await (await visit("/stats")).json()).clients).toBe(MAX_VIEWERS + 2);
  await statusOf(visit("/about"));
  advance(1000);
  await expect.poll(() => second.events("console")).toMatchObject([{ path: "/about" }]);
  await unplug(chip);
  await expect.poll(() => first.events("link")).toEqual([{ online: true }, { online: false }]);
});

test("a hub that the relay has forgotten enlists again", async () => {
  const chip = await linkChip();
  chip.emit("stats", { visitors: 1 });
  await chip.sync();
  await fillRelay();
  const viewer = await watch();
  await expect.poll(() => visitorsSeenBy(viewer)).toEqual([1]);
  await inRelay((state) => state.abort()).catch(() => {});

  const next = await linkChip();
  next.emit("stats", { visitors: 2 });
  await next.sync();
  advance(MAX_RELAY_SILENCE_MS);
  await expect.poll(() => visitorsSeenBy(viewer).at(-1)).toBe(2);
  next.emit("stats", { visitors: 3 });
  await expect.poll(() => visitorsSeenBy(viewer).at(-1)).toBe(3);
});

test.each([
  [1, 500],
  [5000, 50],
])("of a flood of 500 views, each of %i viewers gets the last %i in one write", async (viewers, expected) => {
  const writes = [];
  const events = new ConsoleEvents(testClock, (text) =>
    writes.push(text.match(/(?<="time":)\d+/g).map(Number)),
  );
  for (let time = 1; time <= 500; time++)
    events.add({ time, country: "DE", method: "GET", path: "/", status: 200 }, viewers);
  advance(1000);
  await expect.poll(() => writes.map((times) => [times.length, times.at(-1)])).toEqual([[expected, 500]]);
});
