import { readFileSync } from "node:fs";
import { constants, deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { inflate } from "./inflate.ts";

const TEXT = Buffer.concat([readFileSync(import.meta.filename), Buffer.alloc(700, "ab")]);

function unpack(packed) {
  const file = new MemoryVolume({ "/packed": packed }).openRead("/packed");
  return Buffer.concat(Array.from(inflate(file, 0), (piece) => piece.slice()));
}

test.each([{ level: 0 }, { level: 1 }, { level: 9 }, { strategy: constants.Z_FIXED }, { memLevel: 1 }])(
  "unpacks what zlib packs with %j",
  (options) => {
    const long = Buffer.concat(Array.from({ length: 9 }, (_, index) => TEXT.subarray(index * 31)));
    for (const text of [0, 5, 32, 512, 4096, 9000].map((length) => long.subarray(0, length))) {
      expect(String(unpack(deflateRawSync(text, { ...options, windowBits: 12 })))).toBe(String(text));
    }
  },
);

test("data that is cut off or is no deflate ends in a RangeError", () => {
  expect(() => unpack(deflateRawSync(TEXT).subarray(0, 200))).toThrow(RangeError);
  expect(() => unpack(Buffer.alloc(50, 0xff))).toThrow(RangeError);
});
