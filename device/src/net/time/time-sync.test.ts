import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { ntpAnswer } from "../../../sim/board/ntp-server.ts";
import { Ds3231 } from "../../../sim/parts/ds3231.ts";
import { I2cPort } from "../../base/i2c/i2c-port.ts";
import { createTestBus } from "../../base/i2c/testing/test-bus.ts";
import { bootStation } from "../wifi/testing/boot-station.ts";
import { readRtc, writeRtc } from "./ds3231.ts";
import { TimeSync } from "./time-sync.ts";

const TRUE_MS = Date.parse("2027-03-01T12:00:00Z");
const HOUR_MS = 3_600_000;

/** A server is `good`, `refuses`, `throws` or says `1970`; one that is not listed stays silent. */
function boot({ servers = {}, rtcMs, hasRtc = rtcMs !== undefined, radio } = {}) {
  const bus = createTestBus();
  const ntp = { servers, asked: [], open: new Set(), aheadMs: 0 };
  const network = {
    resolve(server, done) {
      ntp.asked.push(server);
      if (servers[server] === "throws") throw new Error("no memory");
      clock.setTimeout(() => done(server), 0);
    },
    openUdp(port, onPacket) {
      const socket = {
        send(request, server) {
          const time = () =>
            ({ good: TRUE_MS + clock.monotonicMs() + ntp.aheadMs, 1970: 5000 })[servers[server]];
          if (port === 0 && servers[server]) clock.setTimeout(() => onPacket(ntpAnswer(request, time())), 50);
        },
        join() {},
        close: () => ntp.open.delete(socket),
      };
      if (port === 0) ntp.open.add(socket);
      return socket;
    },
  };
  const config = { ntp_servers: "a, b,c" };
  const rig = bootStation({ now: "1970-01-01T00:00:00Z", io: bus, network, config, radio });
  const { clock } = rig.core.board;
  const rtc = new Ds3231(() => clock.monotonicMs(), rtcMs);
  if (hasRtc) bus.parts.add(rtc);
  const sync = new TimeSync(rig.core, rig.station);
  const ready = vi.fn();
  sync.whenReady(ready);
  return { ...rig, ntp, rtc, sync, ready, errorMs: () => clock.unixMs() - TRUE_MS - clock.monotonicMs() };
}

test.each([undefined, "refuses", "throws", "1970"])("fails over from two servers that are %s", (kind) => {
  const { ntp, ready, run, errorMs } = boot({ servers: { a: kind, b: kind, c: "good" } });
  expect(ready).not.toHaveBeenCalled();
  run(9000);
  expect([ntp.asked, ntp.open.size, errorMs()]).toEqual([["a", "b", "c"], 0, 0]);
  run(60_000);
  expect(ready).toHaveBeenCalledOnce();
});

test("stops waiting after 20 s, syncs late, and keeps its schedule through a step back", () => {
  const { core, ntp, ready, system, run, errorMs } = boot();
  run(19_999);
  expect(ready).not.toHaveBeenCalled();
  run(1);
  expect([ready.mock.calls.length, core.time.isSet]).toEqual([1, false]);
  run(100_000);
  ntp.servers.b = "good";
  run(60_000);
  expect([errorMs(), system.printed.length]).toEqual([0, 1]);

  ntp.aheadMs = -3 * HOUR_MS;
  run(HOUR_MS);
  expect(errorMs()).toBe(-3 * HOUR_MS);
  ntp.aheadMs = 0;
  run(HOUR_MS);
  expect(errorMs()).toBe(0);
});

test("asks nothing without Wi-Fi, and asks as soon as it is back", () => {
  const { ntp, radio, run, errorMs } = boot();
  run(1000);
  radio.drop();
  run(2 * HOUR_MS);
  expect([ntp.asked, ntp.open.size]).toEqual([["a"], 0]);
  ntp.servers.a = "good";
  radio.inRange = true;
  run(16_000);
  expect(errorMs()).toBe(0);
});

test("a DS3231 gives the time at boot, with no network", () => {
  const { sync, ready, errorMs } = boot({ rtcMs: TRUE_MS, radio: { inRange: false } });
  expect([errorMs(), sync.rtcOk, ready.mock.calls.length]).toEqual([0, true, 1]);
});

test("a DS3231 that has stopped is not believed, and is set by each sync", () => {
  const { core, ntp, rtc, sync, run } = boot({ hasRtc: true, servers: { a: "good" } });
  expect([core.time.isSet, sync.rtcOk]).toEqual([false, false]);
  for (const aheadMs of [0, 90_000]) {
    ntp.aheadMs = aheadMs;
    run(HOUR_MS);
    expect(Math.abs(rtc.unixMs - core.time.unixMs())).toBeLessThanOrEqual(500);
  }
  run(HOUR_MS / 2);
  expect(sync.rtcOk).toBe(true);
  rtc.hasBattery = false;
  rtc.powerCycle();
  expect(sync.rtcOk).toBe(true);
  run(5000);
  expect(sync.rtcOk).toBe(false);
});

test("any second of the century survives the DS3231", async () => {
  const port = new I2cPort(boot({ hasRtc: true }).core);
  await fc.assert(
    fc.property(fc.integer({ min: 946_684_800, max: 4_102_444_799 }), (seconds) => {
      writeRtc(port, seconds * 1000);
      return readRtc(port) === seconds * 1000;
    }),
  );
});

test.each([
  [[0x56, 0x34, 0x12, 1, 0x28, 0x02, 0x27], "2027-02-28T12:34:56Z"],
  [[0, 0, 0x52, 1, 0x28, 0x02, 0x27], "2027-02-28T00:00:00Z"],
  [[0, 0, 0x71, 1, 0x28, 0x02, 0x27], "2027-02-28T23:00:00Z"],
  [[0, 0, 0, 1, 0x30, 0x02, 0x27], undefined],
  [[0x1a, 0, 0, 1, 0x01, 0x02, 0x27], undefined],
  [[0, 0, 0, 0, 0, 0, 0], undefined],
])("the registers %j read as %s", (bytes, time) => {
  const port = {
    select: () => port,
    readByte: () => 0,
    read: () => new DataView(Uint8Array.from(bytes).buffer),
  };
  expect(readRtc(port)).toBe(time && Date.parse(time));
});
