import { expect, test } from "vitest";
import { Scd4x } from "../../../sim/parts/scd4x.ts";
import { bootThings } from "./testing/logged-things.ts";
import { MINUTE } from "./testing/site.ts";

test("the CSV, periods and records follow a source and an offset, below 400 ppm too", async () => {
  const site = await bootThings([
    { id: "co2", source: "nursery.co2" },
    { id: "temperature", offset: -3.5 },
    { id: "nursery", kind: "scd4x", log: true },
  ]);
  const air = { temperatureC: 25, humidityPercent: 45, co2Ppm: 385 };
  site.io.parts.add(new Scd4x(air, () => site.clock.monotonicMs()));
  site.clock.advanceSync(4 * MINUTE);
  air.co2Ppm = 950;
  site.clock.advanceSync(5 * MINUTE);

  const [header, ...rows] = (await site.visit("/logs/today")).text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => rows.map((row) => row[header.indexOf(name)]);
  expect(["co2_ppm", "voc_ppb", "temperature_c"].map(column)).toEqual([
    ["385", "950"],
    ["", ""],
    ["18.00", "18.00"],
  ]);
  const json = async (url) => (await site.visit(url)).json();
  expect(await json("/records.json")).toMatchObject({
    highest_co2: { value: 950 },
    lowest_temp_f: { value: 64.4 },
  });
  expect((await json("/stats/current")).week.co2_ppm).toEqual({ min: 385, max: 950, avg: 667 });
  expect(await json("/api/things/co2/records")).toMatchObject({ lowest: { value: 385 } });
  expect((await site.visit("/logs/hourly/2026-04")).text).toContain(",668,");
  expect((await site.visit("/api/things/nursery.co2/history")).status).toBe(404);
});
