import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseTimeZone } from "./time-zone.ts";

const HOUR_MS = 3_600_000;
const WEEK_MS = 168 * HOUR_MS;
/** Their changes follow Ramadan, which no POSIX string can say. */
const LUNAR_ZONES = ["Asia/Gaza", "Asia/Hebron"];
/** The table is from database 2026d. These changed during 2026, which a Node from before then does not know. */
const NEWER_THAN_INTL =
  process.versions.tz < "2026d"
    ? [
        "Africa/Casablanca",
        "Africa/El_Aaiun",
        "America/Edmonton",
        "America/Inuvik",
        "America/Vancouver",
        "Europe/Chisinau",
      ]
    : [];

function intlOffsets(timeZone) {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  return (unixMs) => {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d+):(\d+))?/.exec(format.format(unixMs));
    return 0 + (sign === "-" ? -1 : 1) * (hours * 3600 + minutes * 60);
  };
}

/** Compares at every step, and on both sides of every change that Intl knows, to the millisecond. */
function firstDisagreement(text, name, fromYear, toYear, stepMs) {
  const zone = parseTimeZone(text);
  const expected = intlOffsets(name);
  for (let ms = Date.UTC(fromYear, 0); ms < Date.UTC(toYear + 1, 0); ms += stepMs) {
    const offset = expected(ms);
    let [before, after] = [ms, ms + stepMs];
    if (expected(after) !== offset) {
      while (after - before > HOUR_MS / 4) {
        const middle = before + Math.floor((after - before) / (HOUR_MS / 2)) * (HOUR_MS / 4);
        if (expected(middle) === offset) before = middle;
        else after = middle;
      }
    }
    const wrong = [ms, after - 1, after].find((at) => zone.offsetSecondsAt(at) !== expected(at));
    if (wrong !== undefined) return `${name} at ${new Date(wrong).toISOString()}`;
  }
}

test("every zone name that Intl knows has Intl's offsets from 2027 to 2030", () => {
  const exceptions = [...LUNAR_ZONES, ...NEWER_THAN_INTL];
  const names = Intl.supportedValuesOf("timeZone").filter((name) => !exceptions.includes(name));
  expect(names.length).toBeGreaterThan(400);
  expect(names.flatMap((name) => firstDisagreement(name, name, 2027, 2030, 13 * WEEK_MS) ?? [])).toEqual([]);
});

test.each([
  ["CET-1CEST,M3.5.0,M10.5.0/3", "Europe/Berlin"],
  ["MST7MDT,M3.2.0,M11.1.0", "America/Denver"],
  ["AST4ADT", "America/Halifax"],
  ["AEST-10AEDT,M10.1.0,M4.1.0/3", "Australia/Sydney"],
  ["NST3:30NDT,M3.2.0,M11.1.0", "America/St_Johns"],
  ["<+0545>-5:45", "Asia/Kathmandu"],
  ["<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", "Australia/Lord_Howe"],
  ["<+1245>-12:45<+1345>,M9.5.0/2:45,M4.1.0/3:45", "Pacific/Chatham"],
  ["IST-1GMT0,M10.5.0,M3.5.0/1", "Europe/Dublin"],
  ["<-02>2<-01>,M3.5.0/-1,M10.5.0/0", "America/Nuuk"],
  ["IST-2IDT,M3.4.4/26,M10.5.0", "Asia/Jerusalem"],
  ["<-04>4<-03>,M9.1.6/24,M4.1.6/24", "America/Santiago"],
  ["UTC0", "UTC"],
])("%s is %s from 2025 to 2060", (text, name) => {
  expect(firstDisagreement(text, name, 2025, 2060, 8 * WEEK_MS)).toBeUndefined();
});

test.each([
  ["AAA0BBB,J60/0,J300", "2028-03-01T00:00:00Z"],
  ["AAA0BBB,59/0,300", "2028-02-29T00:00:00Z"],
  ["AAA0BBB,59/0,300", "2027-03-01T00:00:00Z"],
  ["AAA0BBB,J59/1:02:03,300", "2028-02-28T01:02:03Z"],
])("%s starts daylight saving at %s", (text, start) => {
  const zone = parseTimeZone(text);
  expect([-1, 0].map((ms) => zone.offsetSecondsAt(Date.parse(start) + ms))).toEqual([0, 3600]);
});

test("daylight saving all year has no gap at New Year", () => {
  const zone = parseTimeZone("EST5EDT,0/0,J365/25");
  for (let hour = -30; hour < 30; hour++) {
    expect(zone.offsetSecondsAt(Date.UTC(2028, 0, 1, hour))).toBe(-4 * 3600);
  }
});

test("answers do not depend on the order of the questions", async () => {
  const zone = parseTimeZone("Australia/Adelaide");
  const expected = intlOffsets("Australia/Adelaide");
  const anyTime = fc.integer({ min: Date.UTC(2025, 0), max: Date.UTC(2040, 0) });
  await fc.assert(fc.property(anyTime, (unixMs) => zone.offsetSecondsAt(unixMs) === expected(unixMs)));
});

test.each([
  ["america/new york", -5],
  ["Asia/Kolkata", 5.5],
  ["US/Pacific", -8],
  ["UTC", 0],
  ["Etc/GMT+3", -3],
  ["UTC+2", -2],
])("%s is %f hours east in January", (text, hours) => {
  expect(parseTimeZone(text).offsetSecondsAt(Date.UTC(2027, 0, 15))).toBe(hours * 3600);
});

test.each([
  "",
  "Berlin",
  "Europe/Atlantis",
  "+02:00",
  "AB1",
  "CET-25",
  "CET-1:60",
  "CET-1,M3.5.0,M10.5.0",
  "CET-1CEST,M3.5.0",
  "CET-1CEST,M13.5.0,M10.5.0",
  "CET-1CEST,M3.5.7,M10.5.0",
  "CET-1CEST,J0,J300",
  "CET-1CEST,M3.5.0/168,M10.5.0",
  "CET-1CEST-2XYZ",
])("%j is refused with advice", (text) => {
  expect(() => parseTimeZone(text)).toThrow(/write a name such as Europe\/Berlin/);
});
