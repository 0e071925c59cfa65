import type { ReadableVolume } from "../../board.ts";

const PERCENT = 0x25;
const WINDOW_BYTES = 512;

/** An id, a dot and a part, between two `%`. */
const MAX_PLACEHOLDER_BYTES = 64;

/** Two capital hex digits are an address's percent-encoding, as in caf%C3%A9. */
const NAME = /^((?![A-F][\dA-F]$)[A-Za-z_][\w-]*(\.[\w-]+)?)?$/;

/** The markup that stands for a name. */
export type Filler = (name: string) => Iterable<string>;

/** The name that `bytes`, which start with `%`, hold: empty for `%%`, and undefined when this `%` is only text. */
function readName(bytes: Uint8Array): string | undefined {
  const end = bytes.indexOf(PERCENT, 1);
  if (end < 0) return undefined;
  let name = "";
  for (let index = 1; index < end; index++) name += String.fromCharCode(bytes[index] ?? 0);
  return NAME.test(name) ? name : undefined;
}

/** Streams a template through one small window, which slides back so that no placeholder is ever cut in two. */
export function* renderTemplate(
  volume: ReadableVolume,
  path: string,
  fill: Filler,
): Generator<string | Uint8Array, void> {
  const file = volume.openRead(path);
  try {
    const buffer = new Uint8Array(WINDOW_BYTES);
    for (let position = 0; position < file.size; ) {
      const window = buffer.subarray(0, file.read(buffer, position));
      if (window.length === 0) throw new Error("the template shrank while it was being sent");
      const limit = window.length < WINDOW_BYTES ? window.length : WINDOW_BYTES - MAX_PLACEHOLDER_BYTES;
      let offset = 0;
      let hasText = false;
      while (offset < limit) {
        const name =
          window[offset] === PERCENT
            ? readName(window.subarray(offset, offset + MAX_PLACEHOLDER_BYTES))
            : undefined;
        if (name === undefined) {
          const next = window.indexOf(PERCENT, offset + 1);
          const end = next < 0 ? window.length : next;
          yield window.subarray(offset, end);
          offset = end;
          hasText = true;
        } else {
          for (const piece of name ? fill(name) : "%") if (piece) yield piece;
          offset += name.length + 2;
        }
      }
      position += offset;
      // A long run of names that come to nothing must still give way.
      if (!hasText) yield "";
    }
  } finally {
    file.close();
  }
}
