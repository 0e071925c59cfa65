import { expect, test } from "vitest";
import { parseTime, ticksBetween, wallSeconds, withGaps } from "./timeline.ts";

const wall = (steps, seconds) => new Date(wallSeconds(steps, seconds) * 1000).toISOString().slice(8, 16);

test("a timestamp gives its moment and its offset, and a date its midnight", () => {
  expect(parseTime("2026-04-20T09:05:00-0330")).toEqual({
    seconds: Date.UTC(2026, 3, 20, 12, 35) / 1000,
    offsetSeconds: -12_600,
  });
  expect(parseTime("2026-04-20")).toEqual({ seconds: Date.UTC(2026, 3, 20) / 1000, offsetSeconds: 0 });
});

test("a missed point is a gap, but the night the clocks change is not", () => {
  const times = ["01:55:00+0100", "03:00:00+0200", "03:10:00+0200", "01:50:00+0100", "03:10:00+0200"];
  const steps = withGaps(
    times.map((time) => [`2027-03-28T${time}`, 1]),
    300,
  );
  expect(steps.map(({ point }) => point?.[1])).toEqual([1, 1, 1, undefined, 1]);
});

test("times and ticks on either side of a change of the clocks are those that the wall clock showed", () => {
  const steps = ["27T12:00:00+0100", "28T01:00:00+0100", "28T03:00:00+0200", "28T12:00:00+0200"].map((time) =>
    parseTime(`2027-03-${time}`),
  );
  const ticks = ticksBetween(steps, steps[0].seconds, steps[3].seconds, 6 * 3600);
  expect(ticks.map((tick) => wall(steps, tick))).toEqual([
    "27T12:00",
    "27T18:00",
    "28T00:00",
    "28T06:00",
    "28T12:00",
  ]);
  expect((ticks[3] - ticks[2]) / 3600).toBe(5);
});
