import { KINDS } from "./drivers/kinds.ts";
import { EntryReader } from "./things/file/entry-reader.ts";
import { Listing } from "./things/file/listing.ts";
import { TextReader } from "./things/file/text-reader.ts";
import type { Declaration } from "./things/thing.ts";

/** The entries that the firmware finds in a `things.json`, for tools that have the whole file in memory. */
export function listDeclarations(bytes: Uint8Array): Declaration[] {
  const read = (into: Uint8Array, position: number): number => {
    const piece = bytes.subarray(position, position + into.length);
    into.set(piece);
    return piece.length;
  };
  const listing = new Listing(KINDS, []);
  const text = new TextReader({ openRead: () => ({ size: bytes.length, read, close() {} }) }, "");
  Array.from(new EntryReader(text, listing).read());
  return listing.sources.map((source) => JSON.parse(source));
}
