import * as fc from "fast-check";
import { expect, test } from "vitest";
import { fineTemperature, humidityPercent, pressurePa } from "./bme280-compensation.ts";

test("gives the results of the worked example in Bosch's BMP280 datasheet, whose formulas the BME280 shares", () => {
  const example = [27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000];
  const words = new DataView(Int16Array.from(example).buffer);
  const fine = fineTemperature(words, 519_888);
  expect(Math.floor(fine)).toBe(128_422);
  expect(fine / 5120).toBeCloseTo(25.08, 2);
  expect(pressurePa(words, 415_148, fine)).toBeCloseTo(100_653.27, 1);
});

/** The datasheet has no example for humidity, but it has a second formula, in fixed point. */
function fixedPointHumidity([h1, h2, h3, h4, h5, h6], raw, fine) {
  const t = fine - 76_800n;
  const offset = ((raw << 14n) - (h4 << 20n) - h5 * t + 16_384n) >> 15n;
  const drift = ((((t * h6) >> 10n) * (((t * h3) >> 11n) + 32_768n)) >> 10n) + 2_097_152n;
  const h = offset * ((drift * h2 + 8192n) >> 14n);
  const corrected = h - (((((h >> 15n) * (h >> 15n)) >> 7n) * h1) >> 4n);
  return Math.min(100, Math.max(0, Number(corrected >> 12n) / 1024));
}

test("agrees with the fixed-point humidity formula, negative twelve-bit words included", async () => {
  const within = (min, max) => fc.integer({ min, max });
  const anyWords = fc.tuple(
    within(0, 100),
    within(300, 400),
    within(0, 20),
    within(-50, 400),
    within(-60, 60),
    within(-40, 40),
  );
  await fc.assert(
    fc.property(anyWords, within(0, 18_000), within(-200_000, 430_000), (h, aboveZero, fine) => {
      const raw = Math.max(0, h[3] * 64 + aboveZero);
      const bytes = new Uint8Array(33);
      bytes.set([h[0], h[1], h[1] >> 8, h[2], h[3] >> 4, (h[3] & 15) | (h[4] << 4), h[4] >> 4, h[5]], 25);
      const expected = fixedPointHumidity(h.map(BigInt), BigInt(raw), BigInt(fine));
      expect(humidityPercent(new DataView(bytes.buffer), raw, fine)).toBeCloseTo(expected, 1);
    }),
  );
});
