import { expect, test, vi } from "vitest";
import { MAINTENANCE_PATH } from "#shared/edge-services";
import { createFront } from "../../front/front.ts";
import { advance, testClock } from "../../testing/clock.ts";
import { callService, introduce, pass } from "../../testing/outside.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { statusOf, textOf, visit } from "../../testing/site.ts";
import { STATE_COLORS } from "./status.ts";

const thing = (id, value, unit = null, label = null) => ({ id, name: `The ${id}`, value, unit, label });
const STATS = {
  uptime_seconds: 93_784,
  visitors: 1042,
  countries: 12,
  temperature: { celsius: 20 },
  humidity_percent: 44.6,
  pressure_hpa: 1008.2,
  co2_ppm: 520,
  voc_ppb: null,
  rssi: -61,
  memory: { used_bytes: 204_800, used_percent: 66.67 },
  things: [
    thing("lamp", false),
    thing("pond", 9.876, "°C", "Cold"),
    thing("tank", null, "l"),
    thing("mood", "ok"),
    thing("temp", 55, "°C"),
  ],
};

let labels = 0;
/** A new label each time gets past the Cache API, whose clock is the real one. */
const uncached = (path) => visit(`${path}&label=${labels++}`);
const badge = async (query) => (await uncached(`/status.json?${query}`)).json();
const messages = (...queries) => Promise.all(queries.map(async (query) => (await badge(query)).message));

async function linkSite(facts?) {
  const chip = await linkChip();
  chip.emit("stats", STATS);
  return introduce(chip, facts);
}

test("each metric and public thing has its words, and the chip is never asked", async () => {
  const chip = await linkSite();
  const expected = {
    "": "up 1d 2h",
    visits: "1042 visits",
    temp: "68°F",
    "temperature&unit=c": "20°C",
    humidity: "45% RH",
    pressure: "1008 hPa",
    co2: "520 ppm CO₂",
    voc: "no data",
    heap: "100 KiB free",
    rssi: "-61 dBm",
    "thing:temp": "55 °C",
    online: "● live",
    availability: "100% uptime",
    lamp: "off",
    pond: "9.88 °C (Cold)",
    tank: "no data",
    mood: "ok",
    constructor: "no data",
  };
  expect(await messages(...Object.keys(expected).map((name) => `metric=${name}`))).toEqual(
    Object.values(expected),
  );
  expect(await (await visit("/status.json?metric=lamp&style=plastic")).json()).toMatchObject({
    schemaVersion: 1,
    label: "The lamp",
    style: "plastic",
  });
  expect(chip.requests).toEqual([]);
});

test("the state is in the colour and in the words", async () => {
  async function expectState(state, message) {
    expect(await badge("metric=visits")).toMatchObject({ color: STATE_COLORS[state], message });
    expect(await textOf(uncached("/status-wide.svg?"))).toMatch(new RegExp(`aria-label="\\d+: ${state}`));
  }
  await expectState("offline", "offline");
  const chip = await linkSite();
  await expectState("live", "1042 visits");
  await pass(30_000, chip);
  await expectState("stale", "1042 visits (stale)");
  await callService(chip, "PUT", MAINTENANCE_PATH, { minutes: 0.5, message: "" });
  await expectState("maintenance", "maintenance");
  await unplug(chip);
  advance(60_000);
  await expectState("offline", "offline");
  expect(await messages("metric=availability")).toEqual(["66.66% uptime (offline)"]);
});

test("a title or a label stays text, and odd parameters still give a badge", async () => {
  await linkSite({ title: '<script>"&\u0000' });
  for (const path of ["/status.svg?", "/status-wide.svg?", "/status.svg?style=social"]) {
    for (const query of [
      "",
      `&label=${encodeURIComponent("<script>\uffff".repeat(30))}`,
      "&style=x&unit=%ff",
    ]) {
      const svg = await textOf(visit(path + query));
      expect(svg).toMatch(/^<svg [^>]*role="img"[^>]*aria-label="&lt;script&gt;/i);
      expect(svg).not.toMatch(/<script|[\0\uffff]/i);
    }
  }
});

test("a badge is cached for a minute under one key, and is free of the rate limit", async () => {
  const chip = await linkSite();
  const response = await visit("/status.svg?metric=online&label=cached");
  expect(response.headers.get("cache-control")).toBe("public, max-age=60");
  expect(response.headers.get("content-type")).toContain("image/svg+xml");
  await unplug(chip);
  expect(await textOf(visit("/status.svg?label=cached&t=1&metric=online"))).toBe(await response.text());
  for (let count = 0; count < 61; count++) {
    const proxy = { "cf-connecting-ip": "192.0.2.1" };
    expect(await statusOf(visit(`/status.json?label=proxied${count}`, proxy))).toBe(200);
  }
});

test("a relay that fails still gives a badge", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const RELAY = { getByName: () => ({ fetch: () => Promise.reject(new Error("overloaded")) }) };
  const response = await createFront(testClock).request("/status.svg?label=broken", {}, { RELAY });
  warn.mockRestore();
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining("broken: unknown")]);
});

test("a public thing for which the stats had no room is asked of the chip", async () => {
  const chip = await linkSite();
  chip.emit("stats", { ...STATS, things_omitted: 2 });
  await chip.sync();
  expect(await messages("metric=lamp", "metric=co2", "metric=../stats")).toEqual([
    "off",
    "520 ppm CO₂",
    "no data",
  ]);
  expect(chip.requests).toEqual([]);
  for (const [id, status, body, message] of [
    ["well", 200, JSON.stringify(thing("well", 3.5, "m")), "3.5 m"],
    ["safe", 404, "There is no such thing.", "no data"],
  ]) {
    const pending = uncached(`/status.json?metric=${id}`);
    const request = await chip.nextRequest();
    expect(request.head.url).toBe(`/api/things/${id}`);
    await request.reply({ status, body });
    const response = await pending;
    expect([(await response.json()).message, response.headers.has("x-relay-omitted")]).toEqual([
      message,
      false,
    ]);
  }
});
