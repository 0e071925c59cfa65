import * as fc from "fast-check";
import { expect, test } from "vitest";
import { addDays, isDate, isPeriodLabel, normalizeStamp, periodLabel } from "./calendar.ts";

test.each([
  ["2026-04-20", "2026-W17"],
  ["2027-01-01", "2026-W53"],
  ["2027-01-04", "2027-W01"],
  ["2025-12-29", "2026-W01"],
  ["2028-01-02", "2027-W52"],
])("%s is in %s", (date, week) => {
  expect(periodLabel("week", date)).toBe(week);
});

test("a week's label rises on Mondays only, and 4 January is in week 1", async () => {
  await fc.assert(
    fc.property(fc.nat(30_000), (days) => {
      const date = addDays("2025-01-01", days);
      const [week, weekBefore] = [date, addDays(date, -1)].map((day) => periodLabel("week", day));
      expect(isPeriodLabel("week", week)).toBe(true);
      expect(new Date(date).getUTCDay() === 1 ? week > weekBefore : week === weekBefore).toBe(true);
      expect(periodLabel("week", `${date.slice(0, 4)}-01-04`)).toBe(`${date.slice(0, 4)}-W01`);
    }),
  );
});

test("dates must exist", () => {
  expect(["2028-02-29", "2026-02-29", "2026-13-01", "2026-4-1", ""].filter(isDate)).toEqual(["2028-02-29"]);
});

test.each([
  ["2026-04-20T09:05:00-060", "2026-04-20T09:05:00-0600"],
  ["2026-04-20T09:05:00+053", "2026-04-20T09:05:00+0530"],
  ["2026-04-20 09:05:00+05:45", "2026-04-20T09:05:00+0545"],
  ["2026-04-20T09:05:00Z", "2026-04-20T09:05:00+0000"],
  ["2026-04-20T09:05:00", undefined],
  ["unknown", undefined],
])("the stamp %s reads as %s", (text, stamp) => {
  expect(normalizeStamp(text)).toBe(stamp);
});
