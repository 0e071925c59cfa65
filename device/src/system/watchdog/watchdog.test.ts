import { expect, test } from "vitest";
import { bootStation } from "../../net/wifi/testing/boot-station.ts";
import { Watchdog } from "./watchdog.ts";

const MINUTE_MS = 60_000;

function boot(options) {
  const rig = bootStation(options);
  new Watchdog(rig.core, rig.station);
  rig.core.lifecycle.register({ flush: () => rig.system.print("flushed") });
  return rig;
}

test("ten minutes without Wi-Fi flush, log why and restart", () => {
  const { radio, system, run } = boot();
  run(60 * MINUTE_MS);
  radio.drop();
  run(10 * MINUTE_MS - 1);
  expect(system.restarts).toBe(0);
  run(1);
  expect(system.restarts).toBe(1);
  expect(system.printed.slice(-2)).toEqual(["flushed", expect.stringContaining("no Wi-Fi for 10 minutes")]);
});

test("short outages do not add up, and a stepped clock does not count", () => {
  const { core, radio, system, run } = boot();
  for (let outage = 0; outage < 3; outage++) {
    run(MINUTE_MS);
    radio.drop();
    core.board.clock.setUnixMs(core.time.unixMs() + 180 * MINUTE_MS);
    run(9 * MINUTE_MS);
    radio.inRange = true;
  }
  expect(system.restarts).toBe(0);
});

test("never restarts for Wi-Fi without an SSID", () => {
  const { system, run } = boot({ config: { wifi_ssid: "" } });
  run(60 * MINUTE_MS);
  expect(system.restarts).toBe(0);
});

test("a paused station stops the count, which starts again from nothing", () => {
  const { station, system, run } = boot({ radio: { inRange: false } });
  run(9 * MINUTE_MS);
  station.pause();
  run(60 * MINUTE_MS);
  station.resume();
  run(10 * MINUTE_MS - 1);
  expect(system.restarts).toBe(0);
  run(1);
  expect(system.restarts).toBe(1);
});

test("a heap that stays under 20 KB restarts, and a dip does not", () => {
  const { system, run } = boot();
  for (const bytes of [20_479, 20_480, 20_480, 20_479]) {
    system.freeHeapBytes = bytes;
    run(5000);
  }
  expect(system.restarts).toBe(0);
  run(5000);
  expect(system.restarts).toBe(1);
  expect(system.printed).toEqual(["flushed", expect.stringContaining("free heap is 20479 bytes")]);
});
