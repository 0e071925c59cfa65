import { expect, test } from "vitest";
import { leaveLiteralsInFlash } from "./in-place.ts";
import { decode, encode, readInstructionSet } from "./instructions.ts";

const SIZES = {
  POP: 1,
  GET_PROPERTY: 0,
  STRING_1: -1,
  BRANCH_1: 2,
  BRANCH_2: 3,
  BRANCH_4: 5,
  CODE_1: 2,
  CODE_2: 3,
  CODE_4: 5,
  STRING_ARCHIVE_1: -1,
  CODE_ARCHIVE_1: 2,
};
const set = readInstructionSet(
  `enum { XS_NO_CODE = 0, ${Object.keys(SIZES).map((name) => `XS_CODE_${name}`)}, XS_CODE_COUNT };`,
  `gxCodeSizes[] = { ${Object.entries(SIZES).map(([name, size]) => `${size} /* XS_CODE_${name} */`)} };`,
);
const pops = (count) => Array.from({ length: count }, () => ({ name: "POP" }));

test("wide jumps and functions are narrowed, and other operands kept", () => {
  const body = [6, 4, 0, 0, 0, 3, 2, 6, 0, 2, 9, 9];
  const loose = Buffer.of(9, body.length, 0, 0, 0, ...body, 1);
  expect([...encode(decode(loose, set), set)]).toEqual([7, 9, 4, 4, 3, 2, 6, 0, 2, 9, 9, 1]);
});

test.each([
  [127, 2],
  [128, 3],
  [32_767, 3],
  [32_768, 5],
])("a jump forward over %i bytes takes %i", (distance, bytes) => {
  const target = { name: "LABEL" };
  const code = encode([{ name: "BRANCH", target }, ...pops(distance), target, ...pops(1)], set);
  expect([code.length - distance - 1, code.readIntLE(1, bytes - 1)]).toEqual([bytes, distance]);
});

test.each([
  [126, [4, 0x80]],
  [127, [5, 0x7e, 0xff]],
])("a jump back over %i bytes counts its own", (distance, bytes) => {
  const target = { name: "LABEL" };
  const code = encode([target, ...pops(distance), { name: "BRANCH", target }], set);
  expect([...code.subarray(distance)]).toEqual(bytes);
});

test("a jump widens when one that it passes does", () => {
  const [near, far] = [{ name: "LABEL" }, { name: "LABEL" }];
  const jumps = [near, far].map((target) => ({ name: "BRANCH", target }));
  const code = encode([...jumps, ...pops(125), near, ...pops(3), far, ...pops(1)], set);
  expect([...code.subarray(0, 6)]).toEqual([5, 128, 0, 5, 128, 0]);
});

test("bytes that are not understood stop the build", () => {
  expect(() => decode(Buffer.of(99), set)).toThrow("no instruction 99");
  expect(() => decode(Buffer.of(4, 1, 2, 0, 0), set)).toThrow("lands on no instruction");
});

test("a linked function's strings and inner functions stay in flash, and its padding goes", () => {
  const slots = (code) => String.raw`{ .code = { (txByte*)"${code}", NULL } }, { .string = "\x03\x01\x00" }`;
  const once = leaveLiteralsInFlash(slots(String.raw`\x07\x04\x03\x02\x03\x00\x01\x00\x00`), set);
  expect(once).toBe(slots(String.raw`\x0b\x04\x0a\x02\x03\x00\x01`));
  expect(leaveLiteralsInFlash(once, set)).toBe(once);
});
