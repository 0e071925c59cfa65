import { expect, test, vi } from "vitest";
import { crc8 } from "../../sim/parts/checksum.ts";
import { meterGroup, withParity } from "../../sim/parts/teleinfo-meter.ts";
import { stateJson } from "../things/state.ts";
import { startBench } from "../things/testing/bench.ts";

const SPECTRUM = { id: "sun", kind: "as7341", public: true, led_ma: 20, every_s: 0 };
const METER = { id: "meter", kind: "teleinfo", pin: 16 };

/** Groups as real meters send them. The checksum of the third is a space. */
const HISTORIC = "\x02\nADCO 021528603314 :\r\nHCHP 002784502 /\r\nPTEC HP..  \r\nPAPP 00200 #\r\x03";
const STANDARD = "\x02\nURMS1\t235\tD\r\nSINSTS\t01163\tQ\r\nSMAXSN-1\tE200425151325\t04700\tQ\r\x03";

async function measured(bench, value, options) {
  const answer = bench.post("sun", value, options);
  await bench.clock.advance(0);
  await bench.clock.advance(1000);
  return answer;
}

test("the HTU21D is read, dies of noise or absence, and comes back", async () => {
  expect([crc8([0x68, 0x3a], 0), crc8([0x4e, 0x85], 0)]).toEqual([0x7c, 0x6b]);
  const { clock, owner, htu21d, io, room } = await startBench([{ id: "air", kind: "htu21d" }]);
  const later = async () => {
    await clock.advance(4000);
    const answer = await owner("/api/things/air");
    return [answer.status, answer.json().parts];
  };
  const dead = [503, { temperature: null, humidity: null }];
  expect(await later()).toEqual([200, { temperature: 21.5, humidity: 45 }]);
  htu21d.isNoisy = true;
  expect(await later()).toEqual(dead);
  htu21d.isNoisy = false;
  room.temperatureC = -12.3;
  expect(await later()).toEqual([200, { temperature: -12.3, humidity: 45 }]);
  io.parts.delete(htu21d);
  expect(await later()).toEqual(dead);
});

test("the AS7341 gives both passes in order, and follows gain and time", async () => {
  const bench = await startBench([SPECTRUM]);
  const { parts } = (await measured(bench, { led_ma: 0 })).json();
  const bands = [1, 2, 3, 4, 5, 6, 7, 8].map((band) => parts[`f${band}`]);
  // A 3000 K lamp grows brighter towards the red.
  for (const [index, count] of bands.entries()) expect(count).toBeGreaterThan(bands[index - 1] ?? 0);
  expect(parts).toMatchObject({ full_scale: 18_000, saturated: false });
  const longer = (await measured(bench, { led_ma: 0, gain: 128, atime: 119 })).json().parts;
  expect([longer.f5 / parts.f5, longer.full_scale]).toEqual([expect.closeTo(2, 2), 65_535]);
  bench.light.lightLux = 100_000;
  expect((await measured(bench, { atime: 9, astep: 99 })).json().parts).toMatchObject({
    f8: 1000,
    saturated: true,
  });
  for (const bad of [{ gain: 3 }, { led_ma: 5 }, { atime: 0, astep: 0 }, { astep: 65_535 }, { led: 4 }, 1]) {
    expect((await bench.post("sun", bad)).status).toBe(400);
  }
});

test("a reading is deferred, and its LED goes out when it is cancelled, replaced or undeclared", async () => {
  const bench = await startBench([SPECTRUM]);
  const { things, as7341, clock } = bench;
  const writer = { address: "", cancelled: false };
  const endings = [
    () => Object.assign(writer, { cancelled: true }),
    () => measured(bench, true),
    () => bench.save([]),
  ];
  for (const end of endings) {
    writer.cancelled = false;
    const outcome = things.registry
      .find("sun")
      .write({ atime: 255, astep: 60_000 }, writer)
      .catch((error) => error.status);
    await clock.advance(5000);
    expect(as7341.ledMilliamps).toBe(20);
    await end();
    await clock.advance(50);
    expect([await outcome, as7341.ledMilliamps]).toEqual([409, 0]);
  }
});

test("visitors get the scheduled reading, which never lights the LED, and cause no traffic", async () => {
  const bench = await startBench([{ ...SPECTRUM, every_s: 10 }]);
  await bench.clock.advance(1000);
  const write = vi.spyOn(bench.as7341, "write");
  expect((await bench.visit("/api/things/sun?led_ma=100")).json().parts).toMatchObject({
    led_ma: 0,
    gain: 256,
  });
  await bench.clock.advance(1000);
  expect(write).not.toHaveBeenCalled();
  bench.io.parts.delete(bench.as7341);
  expect([(await measured(bench, true)).status, (await bench.visit("/api/things/sun")).status]).toEqual([
    503, 503,
  ]);
});

test.each([
  ["historic", 1200, HISTORIC, 200, { ADCO: "021528603314", HCHP: 2_784_502, PTEC: "HP..", PAPP: 200 }],
  ["standard", 9600, STANDARD, 1163, { URMS1: 235, SINSTS: 1163, "SMAXSN-1": 4700 }],
])("a %s frame is read a byte at a time, with or without parity", async (mode, baud, frame, value, parts) => {
  for (const bytes of [withParity(frame), Buffer.from(frame)]) {
    const { io, clock, get } = await startBench([{ ...METER, mode }]);
    for (const byte of bytes) {
      io.receive([byte]);
      clock.advanceSync(50);
    }
    const state = await get("meter");
    expect([io.baud, state.value, state.parts]).toEqual([baud, value, parts]);
  }
});

test("no single flipped bit gets through, and a repeated frame changes nothing", async () => {
  const { io, clock, things } = await startBench([METER]);
  const send = (bytes) => {
    io.receive(bytes);
    clock.advanceSync(50);
  };
  const good = withParity(HISTORIC);
  send(good);
  const { revision } = things.registry;
  for (let bit = 0; bit < 8 * good.length; bit++)
    send(good.with(bit >> 3, good[bit >> 3] ^ (1 << (bit & 7))));
  send("\nPAPP 00900 #\r");
  expect(things.registry.revision).toBe(revision);
  send(meterGroup("historic", "HCHP", "002784503"));
  expect(JSON.parse(stateJson(things.registry.find("meter"), revision)).parts).toEqual({ HCHP: 2_784_503 });
});

test("a warning clears, `fields` filters, and a silent meter is dead", async () => {
  const { io, clock, get, owner } = await startBench([{ ...METER, fields: ["ADPS", "HCHP"] }]);
  io.receive(meterGroup("historic", "ADPS", "033") + HISTORIC);
  await clock.advance(50);
  expect((await get("meter")).parts).toEqual({ ADPS: 33, HCHP: 2_784_502 });
  io.receive(HISTORIC);
  await clock.advance(50);
  expect((await get("meter")).parts.ADPS).toBe(0);
  await clock.advance(10_000);
  expect((await owner("/api/things/meter")).status).toBe(503);
});
