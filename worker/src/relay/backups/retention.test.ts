import * as fc from "fast-check";
import { expect, test } from "vitest";
import { planRetention } from "./retention.ts";

const dateOf = (day) => new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10);
const kept = (dates, latest) =>
  planRetention(dates, latest).flatMap(({ date, reasons }) => (reasons.length > 0 ? date : []));
/** Prunes after each backup, as the relay does. */
const live = (dates) => dates.reduce((left, date) => kept(left.concat(date), date), []);

test("keeps 7 days, 4 Sundays, 12 firsts and every 1 January", () => {
  const left = live(Array.from({ length: 810 }, (_, day) => dateOf(day)));
  const months = ["04", "05", "06", "07", "08", "09", "10", "11", "12"].map((month) => `2027-${month}-01`);
  const week = [14, 15, 16, 17, 18, 19, 20].map((day) => `2028-03-${day}`);
  expect(left).toEqual([
    ...["2026-01-01", "2027-01-01", ...months, "2028-01-01", "2028-02-01"],
    ...["2028-02-27", "2028-03-01", "2028-03-05", "2028-03-12", ...week],
  ]);
});

test("a month whose 1st was missed keeps its next backup", () => {
  const dates = Array.from({ length: 150 }, (_, day) => dateOf(day)).filter((date) => !/02-0[12]/.test(date));
  expect(live(dates).filter((date) => date.startsWith("2026-02"))).toEqual(["2026-02-03"]);
});

test("a wrong clock, either way, costs no more than an ordinary day", () => {
  const left = live(Array.from({ length: 30 }, (_, day) => dateOf(day)));
  expect(kept([...left, "2025-06-01"], "2025-06-01")).toEqual(["2025-06-01", ...left]);
  expect(kept([...left, "2099-01-01"], "2099-01-01").length).toBeGreaterThanOrEqual(left.length - 1);
});

test("over years with outages, pruning every day keeps what one look at all the dates would", async () => {
  const stretches = fc.array(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.nat(200)), {
    minLength: 1,
    maxLength: 25,
    size: "max",
  });
  const property = fc.property(stretches, (onAndOff) => {
    const dates = [];
    let day = 0;
    for (const [on, off] of onAndOff) {
      for (let count = 0; count < on; count++) dates.push(dateOf(day++));
      day += off;
    }
    const firstOfEach = (length) =>
      dates.filter((date, index) => date.slice(0, length) !== dates[index - 1]?.slice(0, length));
    const left = live(dates);
    expect(left).toEqual(kept(dates, dates.at(-1)));
    expect(left).toEqual(
      expect.arrayContaining([...dates.slice(-7), ...firstOfEach(7).slice(-12), ...firstOfEach(4)]),
    );
    expect(left.length).toBeLessThanOrEqual(7 + 4 + 12 + firstOfEach(4).length);
  });
  await fc.assert(property, { numRuns: 25, seed: 1 });
});
