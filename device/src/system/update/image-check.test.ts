import { createHash } from "node:crypto";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { makeFirmwareImage } from "../../../sim/testing/firmware-image.ts";
import { DigestCheck } from "./image-check.ts";

const images = fc.uint8Array({ maxLength: 300, size: "max" }).map((content) => makeFirmwareImage(content));

function check(image, pieceBytes) {
  const digest = new DigestCheck({ createHash });
  for (let at = 0; at < image.length; at += pieceBytes) digest.feed(image.subarray(at, at + pieceBytes));
  digest.finish();
}

const pieceSizes = fc.integer({ min: 1, max: 100 });

test("a whole image passes in pieces of any size, whatever follows it", async () => {
  await fc.assert(
    fc.property(images, pieceSizes, fc.uint8Array(), (image, pieceBytes, signature) => {
      expect(() => check(Buffer.concat([image, signature]), pieceBytes)).not.toThrow();
    }),
  );
});

test("any one flipped bit, and any cut, is refused", async () => {
  await fc.assert(
    fc.property(images, pieceSizes, fc.nat(), fc.nat(7), (image, pieceBytes, place, bit) => {
      const at = place % image.length;
      expect(() => check(image.with(at, image[at] ^ (1 << bit)), pieceBytes)).toThrow(/damaged|cut short/);
      expect(() => check(image.subarray(0, at), pieceBytes)).toThrow(/cut short/);
    }),
    { numRuns: 500 },
  );
});
