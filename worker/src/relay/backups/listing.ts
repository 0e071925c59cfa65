import * as v from "valibot";
import {
  addToDigest,
  BUSY_GROUP,
  type CardEntry,
  GROUP_COUNT,
  GROUP_DIGEST_BYTES,
  groupOf,
} from "#shared/backup-calls";
import { encodeUtf8 } from "#shared/text";
import { Refusal } from "./refusal.ts";

/** A run holds its list in memory, a few times over. */
const MAX_CARD_FILES = 20_000;
const MAX_LINE_LENGTH = 4096;

export const EntrySchema = v.tuple([
  v.pipe(v.string(), v.startsWith("/")),
  v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  v.pipe(v.string(), v.regex(/^([0-9a-f]{64})?$/)),
]);
const LineSchema = v.pipe(v.string(), v.parseJson(), EntrySchema);

/** The groups in which the card differs from `known`, and the busy group. */
export async function changedGroups(
  known: readonly CardEntry[],
  cardDigests: Uint8Array,
  yesterday: string,
): Promise<number[]> {
  // What is left after taking the known entries out again is the difference.
  const difference = cardDigests.slice();
  for (const entry of known) {
    const hash = await crypto.subtle.digest("SHA-256", encodeUtf8(JSON.stringify(entry)));
    addToDigest(difference, groupOf(entry[0], yesterday), new Uint8Array(hash));
  }
  const differs = (group: number): boolean =>
    difference.subarray(group * GROUP_DIGEST_BYTES, (group + 1) * GROUP_DIGEST_BYTES).some(Boolean);
  const groups = Array.from({ length: GROUP_COUNT }, (_, group) => group);
  return groups.filter((group) => group === BUSY_GROUP || differs(group));
}

/** Adds the lines of the chip's list to `entries`. Empty lines only keep the stream alive. */
export async function readListing(body: ReadableStream, entries: Map<string, CardEntry>): Promise<void> {
  let rest = "";
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.filter(Boolean)) {
      const entry = v.safeParse(LineSchema, line);
      if (!entry.success) throw new Refusal(400, "The list of files has a malformed line.");
      entries.set(entry.output[0], entry.output);
    }
    if (entries.size > MAX_CARD_FILES) {
      throw new Refusal(413, `A backup takes ${MAX_CARD_FILES} files at most, sensor logs included.`);
    }
    if (rest.length > MAX_LINE_LENGTH) break;
  }
  if (rest) throw new Refusal(400, "The list of files has a line without an end.");
}
