import { expect, test } from "vitest";
import { parseTimeZone } from "../../common/time/time-zone.ts";
import { createTestCore } from "../testing/test-core.ts";
import { Daily } from "./daily.ts";
import { sunTimeMs } from "./sun.ts";

const HOUR_MS = 3_600_000;
const BERLIN = "CET-1CEST,M3.5.0,M10.5.0/3";

function start(time, now, config = {}) {
  const core = createTestCore({ now, config, zone: parseTimeZone(BERLIN) });
  const { clock } = core.board;
  const runs = [];
  const daily = new Daily(core, time, () => runs.push(core.time.stamp().slice(5, 16)));
  const pass = (hours) => clock.advanceSync(hours * HOUR_MS);
  function step(to) {
    clock.setUnixMs(Date.parse(to));
    clock.advanceSync(30_000);
  }
  return { runs, daily, pass, step };
}

test.each([
  ["skipped", "02:30", "2027-03-27T00:00Z", ["03-27T02:30", "03-28T03:00", "03-29T02:30"]],
  ["just after the gap", "03:10", "2027-03-27T00:00Z", ["03-27T03:10", "03-28T03:10", "03-29T03:10"]],
  ["repeated", "02:30", "2027-10-30T00:00Z", ["10-30T02:30", "10-31T02:30", "11-01T02:30"]],
  ["at midnight", "0:00", "2027-10-30T00:00Z", ["10-31T00:00", "11-01T00:00", "11-02T00:00"]],
])("around daylight saving, a time that is %s runs once a day", (_, time, now, expected) => {
  const { runs, pass } = start(time, now);
  pass(72);
  expect(runs).toEqual(expected);
});

test("a small step over the time makes up for it, and a step back does not repeat it", () => {
  const { runs, pass, step } = start("07:30", "2027-01-10T07:00+01:00");
  step("2027-01-10T08:00+01:00");
  step("2027-01-10T07:00+01:00");
  pass(25);
  expect(runs).toEqual(["01-10T08:00", "01-11T07:30"]);
});

test("setting the clock, or a step to 2036 and back, runs nothing and loses no day", () => {
  const { runs, daily, pass, step } = start("07:30", "1970-01-01T00:00Z");
  pass(24);
  for (const to of ["2027-01-10T09:00+01:00", "2036-02-07T08:00+01:00", "2027-01-10T09:05+01:00"]) step(to);
  pass(24);
  daily.close();
  pass(24);
  expect(runs).toEqual(["01-11T07:30"]);
});

test("minutes may be added to the sun's time, across midnight too", () => {
  const { runs, pass } = start("sunset+180", "2027-06-21T12:00Z", { latitude: 52.52, longitude: 13.4 });
  pass(24);
  expect(runs).toEqual(["06-22T00:33"]);
});

test("Tromsø has no sunset in polar summer, and has one again at the end of July", () => {
  const { runs, pass } = start("sunset", "2027-07-15T12:00Z", { latitude: 69.65, longitude: 18.96 });
  pass(9 * 24);
  expect(runs).toEqual([]);
  pass(4 * 24);
  expect(runs[0]).toMatch(/^07-2[67]T00:/);
});

test("sunrise and sunset take turns all year at every polar latitude, so no lamp is left on", () => {
  for (let latitude = 65; latitude < 90; latitude += 0.7) {
    for (const hemisphere of [1, -1]) {
      let turns = "";
      for (let day = 20_820; day < 21_185; day++) {
        for (const side of [-1, 1])
          if (sunTimeMs(day, side, hemisphere * latitude, 19) > 0) turns += side < 0 ? "r" : "s";
      }
      expect(turns, `${hemisphere * latitude}°`).toMatch(/^s?(rs)*r?$/);
      expect(turns).not.toBe("");
    }
  }
});

test.each([
  ["24:00", /must be like 07:30/],
  ["sunset+361", /up to 360 minutes/],
  ["sunrise", /needs latitude and longitude/],
])("%s is refused", (time, message) => {
  expect(() => start(time, "2027-01-10T07:00Z")).toThrow(message);
});
