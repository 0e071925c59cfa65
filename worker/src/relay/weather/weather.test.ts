import { expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import { introduce, pass, useOutside } from "../../testing/outside.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, textOf, visit } from "../../testing/site.ts";

const OSLO = { latitude: 59.913868, longitude: 10.752245 };
const outside = useOutside();

async function outdoor(chip) {
  chip.emit("stats", {});
  await chip.sync();
  return (await (await visit("/stats")).json()).outdoor;
}

async function linkAt(place) {
  const chip = await linkChip();
  await pass(0, await introduce(chip, place));
  return chip;
}

test("the weather joins the stats with its source, and the place stays private", async () => {
  const chip = await linkAt(OSLO);
  expect(await outdoor(chip)).toEqual({
    temp_c: -3.5,
    temp_f: 25.7,
    humidity: 80,
    weather_code: 73,
    wind_mph: 10,
    pressure_hpa: 990,
    location: "Oslo",
    age_ms: 0,
    attribution: { text: "Weather data by Open-Meteo.com", url: "https://open-meteo.com/" },
  });
  expect(outside.calls.weather[0].url).toContain("?latitude=59.91&longitude=10.75&");
  expect(await textOf(visit("/stats"))).not.toMatch(/59\.9|10\.7/);
});

test("it is fetched once an hour, through evictions and new links, but not for an absent chip", async () => {
  await unplug(await linkAt(OSLO));
  await evict();
  const chip = await linkAt(OSLO);
  await pass(HOUR_MS - 1, chip);
  expect(outside.calls.weather).toHaveLength(1);
  await pass(1, chip);
  await unplug(chip);
  await pass(HOUR_MS);
  expect(outside.calls.weather).toHaveLength(2);
});

test("it is kept through failures, withheld after two hours, and comes back", async () => {
  const chip = await linkAt(OSLO);
  outside.answers.weather = () => Response.json({ error: true, reason: "Busy" }, { status: 429 });
  await pass(HOUR_MS, chip);
  await evict();
  outside.answers.weather = () => Response.json({ current: { temperature_2m: null } });
  await pass(HOUR_MS, chip);
  expect(await outdoor(chip)).toMatchObject({ temp_c: -3.5, age_ms: 2 * HOUR_MS });
  await pass(1, chip);
  expect(await outdoor(chip)).toBeUndefined();
  outside.mend();
  await pass(10 * MINUTE_MS, chip);
  expect(await outdoor(chip)).toMatchObject({ age_ms: 0 });
});

test("a move drops the old place's weather, zero is a place, and no place is no weather", async () => {
  const chip = await linkAt(OSLO);
  await introduce(chip, { latitude: 0, longitude: 0 });
  expect(await outdoor(chip)).toBeUndefined();
  await pass(0, chip);
  expect(await outdoor(chip)).toBeDefined();
  await introduce(chip, { latitude: 0, longitude: null });
  await pass(HOUR_MS, chip);
  expect([await outdoor(chip), outside.calls.weather.length]).toEqual([undefined, 2]);
});
