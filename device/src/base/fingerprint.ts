const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** FNV-1a, to notice that content has changed. Pass one result as the next `seed` to cover several pieces. */
export function fingerprint(content: string | Uint8Array, seed: number = FNV_OFFSET): number {
  let hash = seed;
  for (let index = 0; index < content.length; index++) {
    const unit = typeof content === "string" ? content.charCodeAt(index) : (content[index] ?? 0);
    hash = Math.imul(hash ^ unit, FNV_PRIME);
  }
  return hash >>> 0;
}
