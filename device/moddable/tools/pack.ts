import type { ArchiveEntry } from "../board/archive.ts";

/** Lays files end to end for `ArchiveVolume`, in the order in which XS compares their paths: by code point. */
export function pack(files: ReadonlyMap<string, Uint8Array>): { bytes: Buffer; entries: ArchiveEntry[] } {
  const sorted = [...files].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  let end = 0;
  const entries = sorted.map(([path, { length }]): ArchiveEntry => {
    end += length;
    return [path, end - length, length];
  });
  return { bytes: Buffer.concat(sorted.map(([, bytes]) => bytes)), entries };
}
