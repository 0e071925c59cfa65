import { expect, test } from "vitest";
import { altitudeFeet, heatIndexC, toFahrenheit } from "./air.ts";

test.each([
  [80, 40, 80],
  [90, 70, 106],
  [100, 40, 109],
  [96, 65, 121],
  [86, 90, 105],
  [68, 40, 66],
])("%i °F at %i%% feels like %i °F", (fahrenheit, humidity, expected) => {
  expect(Math.round(toFahrenheit(heatIndexC((fahrenheit - 32) / 1.8, humidity)))).toBe(expected);
});

test("dry heat feels cooler than it is", () => {
  expect(toFahrenheit(heatIndexC(35, 5))).toBeCloseTo(88.2, 0);
});

test("altitude follows the standard atmosphere", () => {
  expect(altitudeFeet(1013.25)).toBe(0);
  expect(altitudeFeet(843.07) / 5000).toBeCloseTo(1, 3);
});
