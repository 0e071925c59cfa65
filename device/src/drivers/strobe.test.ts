import { expect, test } from "vitest";
import { startBench } from "../things/testing/bench.ts";

const STROBE = { id: "fan", kind: "strobe", pins: { tach: 34, led: 25 }, delay_us: 1000 };

test("it flashes as it is told while the fan turns, and is dark while the timer would outrun the fan", async () => {
  const { io, clock, post, get } = await startBench([STROBE]);
  const flashAt = async (pulsesInWindow) => {
    io.pins[34] = pulsesInWindow;
    await clock.advance(2000);
    return io.pins[25];
  };
  expect(await flashAt(80)).toEqual([1000, 200]);
  await post("fan", { delay_us: 12_000 });
  await post("fan", { length_us: 80 });
  expect([io.pins[25], (await get("fan")).parts]).toEqual([
    [12_000, 80],
    { speed: 1200, delay_us: 12_000, length_us: 80 },
  ]);
  expect(await flashAt(8)).toEqual([12_000, 0]);
  await post("fan", { length_us: 100 });
  expect(await flashAt(0)).toEqual([12_000, 0]);
  expect(await flashAt(10)).toEqual([12_000, 100]);
});

test.each([
  [500],
  [null],
  [[1, 2]],
  [{ delay: 5 }],
  [{ delay_us: -1 }],
  [{ delay_us: 5, length_us: 10_001 }],
  [{ length_us: "5" }],
])("%j is refused, and changes nothing", async (value) => {
  const { post, get } = await startBench([STROBE]);
  expect((await post("fan", value)).status).toBe(400);
  expect((await get("fan")).parts).toMatchObject({ delay_us: 1000, length_us: 200 });
});

test.each([
  [{ length_us: 10_001 }],
  [{ pins: { tach: 25, led: 34 } }],
  [{ pins: { tach: 25 } }],
  [{ per_revolution: 0 }],
])("with %j it does not run, and holds no pin", async (keys) => {
  const { ids, io, mistakes } = await startBench([{ ...STROBE, ...keys }]);
  expect([ids(), io.open.size, (await mistakes()).length]).toEqual([[], 0, 1]);
});
