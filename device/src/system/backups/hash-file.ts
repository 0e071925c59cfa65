import { toHex } from "#shared/text";
import type { Core } from "../../base/core.ts";
import type { Work } from "../../base/work.ts";

export type CardCore = Pick<Core, "board" | "config" | "storage" | "timers" | "log">;

const PIECE_BYTES = 1024;

/** The SHA-256 of a file's first `size` bytes, so that an append meanwhile changes nothing. */
export function* hashFile(core: CardCore, path: string, size: number): Work<string> {
  const hash = core.board.crypto.createHash("sha256");
  const piece = new Uint8Array(Math.min(size, PIECE_BYTES));
  const file = core.storage.volume.openRead(path);
  try {
    for (let position = 0; position < size; position += PIECE_BYTES) {
      if (position > 0) yield "";
      const count = Math.min(file.read(piece, position), size - position);
      hash.update(count === piece.length ? piece : piece.subarray(0, count));
    }
  } finally {
    file.close();
  }
  return toHex(hash.digest());
}
