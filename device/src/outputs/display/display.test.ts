import { expect, test } from "vitest";
import { Bme280 } from "../../../sim/parts/bme280.ts";
import { Ccs811 } from "../../../sim/parts/ccs811.ts";
import { Htu21d } from "../../../sim/parts/htu21d.ts";
import { Ssd1306 } from "../../../sim/parts/ssd1306.ts";
import { createTestBus } from "../../base/i2c/testing/test-bus.ts";
import { replaceFile } from "../../base/storage/replace.ts";
import { bootStation } from "../../net/wifi/testing/boot-station.ts";
import { Visitors } from "../../site/visitors/visitors.ts";
import { Things } from "../things.ts";
import { Display } from "./display.ts";
import { readGlass } from "./testing/read-glass.ts";

function boot({ address, controller = "ssd1306", hasBme280 = true, makeVisitors, ...options } = {}) {
  const bus = createTestBus();
  const oled = Object.assign(new Ssd1306(address), { controller });
  bus.parts.add(oled);
  const link = { isConfigured: true, isUp: true, lastFailure: "" };
  const rig = bootStation({
    io: bus,
    link,
    config: { worker_url: "chipsite.example.workers.dev" },
    ...options,
  });
  const air = { temperatureC: 21.46, humidityPercent: 40, pressureHpa: 1013.25, co2Ppm: 612, vocPpb: 3 };
  const ccs811 = new Ccs811(air, () => rig.core.timers.nowMs());
  ccs811.startMeasuring();
  bus.parts.add(ccs811);
  if (hasBme280) bus.parts.add(new Bme280(air));
  const things = new Things(rig.core, { total: 0 });
  const { registry } = things;
  rig.run(1000);
  const visitors = makeVisitors?.(rig.core) ?? { total: 12_345, today: 67, countryCount: 9 };
  const display = new Display(rig.core, {
    station: rig.station,
    timeSync: { isReady: true },
    registry,
    visitors,
  });
  rig.core.mount();
  const glass = () => readGlass(oled);
  const nextPages = (count) =>
    Array.from({ length: count }, () => {
      rig.run(5000);
      return glass();
    });
  rig.run(1000);
  return { ...rig, bus, oled, link, air, ccs811, things, visitors, display, glass, nextPages };
}

test.each([0x3c, 0x3d])("at address %i, shows the checklist and then four pages in turn", (address) => {
  const { glass, nextPages } = boot({ address });
  expect(glass()).toEqual([
    "chipsite",
    "Card ok",
    "BME280 ok",
    "CCS811 ok",
    "Wi-Fi ok",
    "Time ok",
    "Link ok",
  ]);
  const addressPage = ["Address", "192.168.1.20", "chipsite.local", "chipsite.example.", "workers.dev"];
  expect(nextPages(5)).toEqual([
    addressPage,
    ["Air 71 °F", "21.5°C", "Humidity 40 %", "Pressure 1013.3 hPa", "CO2 612 ppm"],
    ["Visitors", "12345", "Today 67", "Countries 9"],
    ["Link 09:00", "Online", "Signal -58 dBm", "Uptime 0d 0h 0m"],
    addressPage,
  ]);
});

test("an unknown country is not counted", () => {
  const { visitors, nextPages } = boot({ makeVisitors: (core) => new Visitors(core) });
  for (const country of ["DE", "??", "XX", "T1"]) visitors.record(country);
  expect(nextPages(3)[2]).toEqual(["Visitors", "4", "Today 4", "Countries 1"]);
});

test("an SH1106 shows the same pixels as an SSD1306, as the picture drifts and after a power dip", () => {
  const rigs = [boot(), boot({ controller: "sh1106" })];
  for (let minute = 0; minute < 4; minute++) {
    expect(rigs[0].oled.pixels).toContain(1);
    expect(rigs[1].oled.pixels.join("")).toBe(rigs[0].oled.pixels.join(""));
    for (const { oled, run } of rigs) {
      oled.powerCycle();
      run(60_000);
    }
  }
});

test("a failure holds the checklist for half a minute, and keeps it in the rotation", () => {
  const { link, ccs811, nextPages } = boot({ hasBme280: false, radio: { inRange: false } });
  Object.assign(link, { isUp: false, lastFailure: "the Worker refused the key" });
  ccs811.stuckHigh = true;
  const failures = [
    "chipsite",
    "Card ok",
    "BME280 none",
    "CCS811 FAILED",
    "Wi-Fi FAILED",
    "Time ok",
    "Link FAILED",
  ];
  expect(nextPages(10).slice(4)).toEqual([
    failures,
    ["Address", "No Wi-Fi", "Attic", "network not found"],
    ["Air --", "--", "Humidity --", "Pressure --", "CO2 --"],
    expect.arrayContaining(["Visitors"]),
    ["Link 09:00", "Offline", "the Worker refused", "the key"],
    failures,
  ]);
});

test("sends only the rows that changed", () => {
  const { bus, air, glass, run } = boot();
  run(8000);
  const before = bus.bytesWritten;
  air.co2Ppm = 2000;
  run(3000);
  expect(glass()).toContain("CO2 2000 ppm");
  expect(bus.bytesWritten - before).toBeLessThan(2 * 128);
});

test("comes back when replugged, and after a power dip that it never noticed", () => {
  const { bus, oled, display, glass, run } = boot();
  display.pin({ title: "Still here", lines: [] });
  bus.parts.clear();
  run(1000);
  expect(display.isOk).toBe(false);
  oled.powerCycle();
  bus.parts.add(oled);
  run(1000);
  expect([display.isOk, glass()]).toEqual([true, ["Still here"]]);
  oled.powerCycle();
  run(5000);
  expect(glass()).toEqual(["Still here"]);
});

test("a notice replaces the pages until it is closed, and loses no character to wrapping", () => {
  const { display, nextPages } = boot();
  const notice = display.pin({ title: "Set-up", headline: "Il1|O0o-gq9_abcdefghijklm", lines: ["Café"] });
  for (const page of nextPages(3)) expect(page).toEqual(["Set-up", "Il1|O0o-gq9_abcdefghi", "jklm", "Caf□"]);
  display.pin({ title: "Other", lines: [] });
  expect(
    nextPages(2)
      .map(([title]) => title)
      .sort(),
  ).toEqual(["Other", "Set-up"]);
  notice.close();
  notice.close();
  expect(nextPages(2)).toEqual([["Other"], ["Other"]]);
});

test("a full picture drifts through 24 positions and loses no pixel", () => {
  const { oled, display, run } = boot();
  display.pin({ title: "M".repeat(30), lines: ["Mg".repeat(200)] });
  const pictures = Array.from({ length: 24 }, () => {
    run(60_000);
    const lit = [...oled.pixels.keys()].filter((at) => oled.isLit(at % 128, at >> 7));
    return { origin: lit[0], shape: lit.map((at) => at - lit[0]).join() };
  });
  expect(new Set(pictures.map(({ origin }) => origin)).size).toBe(24);
  expect(new Set(pictures.map(({ shape }) => shape)).size).toBe(1);
});

test("things with display get pages of their own, after the standing ones", async () => {
  const { core, bus, air, things, nextPages } = boot();
  bus.parts.add(new Htu21d(air, () => core.timers.nowMs()));
  const entries = [
    { id: "voc", display: true },
    { id: "temperature", source: "cellar" },
    { id: "cellar", kind: "htu21d", name: "Wine cellar", display: true, offset: -10 },
    { id: "away", kind: "setting", default: true, display: true },
    { id: "hidden", kind: "setting", default: 1 },
    { id: "rain", kind: "setting", type: "number", name: "Rain since last Tuesday", display: true },
    { id: "goal", kind: "setting", default: 19.5, unit: "°C", display: true },
  ];
  replaceFile(core.storage.volume, "/things.json", JSON.stringify(entries));
  things.file.onFileChanged("/things.json");
  await core.board.clock.advance(1000);
  const pages = nextPages(7);
  expect(pages[1][1]).toBe("11.5°C");
  expect(pages.slice(4, 6)).toEqual([
    [
      "Things",
      "VOC 3 ppb",
      "Wine cel temp 11.5 °C",
      "Wine cell humi 75.6 %",
      "away On",
      "Rain since last Tue 0",
    ],
    ["Things", "goal 19.5 °C"],
  ]);
  expect(pages[6][0]).toBe("Address");
});
