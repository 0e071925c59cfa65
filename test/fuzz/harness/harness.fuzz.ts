import { expect, test } from "vitest";
import { parseBrokerUrl } from "../../../device/common/config/broker-url.ts";
import { parseWorkerAddress } from "../../../device/common/config/worker-address.ts";
import { escapeMarkup } from "../../../device/src/net/http/responses.ts";
import { decodeFrames } from "../../../shared/src/frames.ts";
import { attempt, explore } from "./fuzz.ts";
import { meter } from "./meter.ts";

const TARGET = {
  samples: { word: "word" },
  maxBytes: 100,
  runs: 500,
  limits: { steps: 1000, valueBytes: 1000 },
};

const retryForEver = () => {
  for (;;) [...decodeFrames(new Uint8Array(7))];
};

test.each([
  ["steps", retryForEver],
  ["valueBytes", () => parseBrokerUrl(`mqtt://${"a".repeat(70)}`), { valueBytes: 60 }],
  ["patternBytes", () => parseWorkerAddress("a".repeat(500))],
  ["pieces", () => escapeMarkup("<".repeat(700))],
  ["jsonDepth", () => meter.json(`["]]]",${"[".repeat(16)}`)],
])("the meter notices too many %s", async (kind, run, limits = {}) => {
  const target = { ...TARGET, run, limits: { ...TARGET.limits, ...limits } };
  expect((await attempt(target, Buffer.of(), "word")).message).toContain(`${kind} is over`);
});

test("a fault is found, and shown with the least input that has it", async () => {
  const run = (input) => {
    if (input.includes(0xff)) throw new Error("broken");
    return true;
  };
  await expect(explore({ ...TARGET, runs: 100_000, run })).rejects.toThrow('sample word, as Latin-1: "ÿ"');
});

test("a sample that the parser refuses is a mistake", async () => {
  await expect(explore({ ...TARGET, run: () => false })).rejects.toThrow("sample word is refused");
});
