import type { EntryPlace } from "../common/things-mistakes.ts";
import { KINDS } from "./drivers/kinds.ts";
import { BUILT_IN_KIND } from "./things/built-ins.ts";
import { isId } from "./things/file/declaration.ts";
import { EntryReader } from "./things/file/entry-reader.ts";
import { Listing } from "./things/file/listing.ts";
import { TextReader } from "./things/file/text-reader.ts";
import type { Declaration } from "./things/thing.ts";

/** A kind that is not ours may be the app's, so such an entry is taken as it stands. */
class OpenListing extends Listing {
  override add(fields: Record<string, unknown>, place: EntryPlace): void {
    const { id, kind } = fields;
    if (isId(id) && isId(kind) && kind !== BUILT_IN_KIND && !Object.hasOwn(KINDS, kind))
      this.sources.push(JSON.stringify(fields));
    else super.add(fields, place);
  }
}

/** The entries that the firmware finds in a `things.json`, for tools that have the whole file in memory. */
export function listDeclarations(bytes: Uint8Array): Declaration[] {
  const read = (into: Uint8Array, position: number): number => {
    const piece = bytes.subarray(position, position + into.length);
    into.set(piece);
    return piece.length;
  };
  const listing = new OpenListing(KINDS, []);
  const text = new TextReader({ openRead: () => ({ size: bytes.length, read, close() {} }) }, "");
  Array.from(new EntryReader(text, listing).read());
  return listing.sources.map((source) => JSON.parse(source));
}
