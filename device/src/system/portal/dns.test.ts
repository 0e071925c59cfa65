import * as fc from "fast-check";
import { expect, test } from "vitest";
import { answerQuery, MAX_QUERY_BYTES } from "./dns.ts";

const ADDRESS = "192.168.4.1";
const RECORD = [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 0, 0, 4, 192, 168, 4, 1];
const EDNS = [0, 0, 41, 16, 0, 0, 0, 0, 0, 0, 0];

const question = (labels, type) => [...labels.flatMap((label) => [label.length, ...label]), 0, 0, type, 0, 1];
const query = (labels, type = 1) =>
  Uint8Array.of(7, 9, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, ...question(labels, type), ...EDNS);
const names = fc.array(fc.uint8Array({ minLength: 1, maxLength: 63 }), { maxLength: 3 });

test("any name has the chip's address, and no record of another type", async () => {
  await fc.assert(
    fc.property(names, fc.constantFrom(1, 255, 28, 65), (labels, type) => {
      const answers = type === 1 || type === 255 ? 1 : 0;
      const header = [7, 9, 0x85, 0x80, 0, 1, 0, answers, 0, 0, 0, 0];
      const expected = [...header, ...question(labels, type), ...(answers ? RECORD : [])];
      expect([...answerQuery(query(labels, type), ADDRESS)]).toEqual(expected);
    }),
  );
});

test("a mangled packet gets silence or a bounded reply, which is itself never answered", async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const mangled = fc.tuple(names, edits, fc.nat(80)).map(([labels, changes, cut]) => {
    const packet = query(labels);
    for (const [at, byte] of changes) packet[at % packet.length] = byte;
    return packet.subarray(0, cut > 30 ? undefined : -cut);
  });
  await fc.assert(
    fc.property(fc.oneof(mangled, fc.uint8Array({ maxLength: 600, size: "max" })), (packet) => {
      const reply = answerQuery(packet, ADDRESS);
      if (!reply) return;
      expect(reply.length).toBeLessThanOrEqual(packet.length + RECORD.length);
      expect(answerQuery(reply, ADDRESS)).toBeUndefined();
    }),
    { numRuns: 2000 },
  );
});

const valid = query([[97]]);
test.each([
  ["a name that points at itself", valid.with(12, 0xc0).with(13, 12)],
  ["a name over 255 bytes", query(Array(4).fill(Array(63).fill(97)))],
  ["two questions", valid.with(5, 2)],
  ["an update", valid.with(2, 5 << 3)],
  ["a question cut short", valid.subarray(0, 18)],
  ["an oversized packet", Uint8Array.of(...valid, ...Array(MAX_QUERY_BYTES).fill(0))],
])("%s is ignored", (_, packet) => {
  expect(answerQuery(packet, ADDRESS)).toBeUndefined();
});
