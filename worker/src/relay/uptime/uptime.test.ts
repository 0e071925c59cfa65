import * as fc from "fast-check";
import { expect, test } from "vitest";
import { MAINTENANCE_PATH } from "#shared/edge-services";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import { advance, testClock } from "../../testing/clock.ts";
import { callService, pass } from "../../testing/outside.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, visit } from "../../testing/site.ts";
import { addOutage, recordStart, summarize } from "./tally.ts";

const report = async () => (await visit("/uptime.json")).json();
const advanceToMidnight = () => advance(DAY_MS - (testClock.now() % DAY_MS));

test("there is no record before the first link, and a clean one after it", async () => {
  expect(await report()).toMatchObject({ since: null, online: false, availability: null, outages: [] });
  await linkChip();
  const { days, ...rest } = await report();
  expect(rest).toMatchObject({ online: true, availability: 100, outages: [] });
  expect(days.map((day) => day.availability)).toEqual([...Array(89).fill(null), 100]);
});

test("an outage runs from the last sign of life, across midnight and evictions, and ages out", async () => {
  advanceToMidnight();
  await pass(18 * HOUR_MS, await linkChip());
  const start = new Date(testClock.now()).toISOString();
  await pass(9 * HOUR_MS);
  await evict();
  expect(await report()).toMatchObject({ online: false, outages: [{ start, end: null, down_s: 9 * 3600 }] });

  const chip = await linkChip();
  await evict();
  await pass(9 * HOUR_MS, chip);
  const { availability, days, outages } = await report();
  expect([availability, outages.length, outages[0].down_s]).toEqual([75, 1, 9 * 3600]);
  expect(days.slice(-2)).toMatchObject([
    { date: start.slice(0, 10), availability: 75, down_s: 6 * 3600, outages: 1 },
    { availability: 75, down_s: 3 * 3600, outages: 1 },
  ]);
  await pass(90 * DAY_MS, chip);
  expect(await report()).toMatchObject({ availability: 100, outages: [] });
});

test("only the time past the end of maintenance counts against the site", async () => {
  advanceToMidnight();
  const chip = await linkChip();
  await callService(chip, "PUT", MAINTENANCE_PATH, { minutes: 45, message: "" });
  await unplug(chip);
  advance(HOUR_MS);
  await linkChip();
  expect(await report()).toMatchObject({ availability: 75, outages: [{ down_s: 900, maintenance_s: 2700 }] });
});

test("whatever the outages, the days add up to the downtime within the last 90", async () => {
  const minutes = fc.oneof(fc.nat(100), fc.nat(60_000)).map((count) => count * MINUTE_MS);
  const histories = fc.array(fc.tuple(minutes, minutes, minutes), { maxLength: 12 });
  const property = fc.property(histories, (history) => {
    let now = 1000 * DAY_MS + HOUR_MS;
    const since = now;
    const spans = history.map(([upMs, plannedMs, downMs]) => {
      now += upMs + plannedMs + downMs;
      return { start: now - downMs - plannedMs, plannedEnd: now - downMs, end: now };
    });
    const { availability, days } = summarize(spans.reduce(addOutage, new Map()), since, now);
    const inRecord = ({ plannedEnd, end }) => Math.max(0, end - Math.max(plannedEnd, recordStart(now)));
    const downMs = spans.reduce((sum, span) => sum + inRecord(span), 0);
    expect(days.reduce((sum, day) => sum + day.down_s * 1000, 0)).toBe(downMs);
    expect(availability === 100).toBe(downMs === 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
