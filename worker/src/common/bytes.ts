/** A lone piece is returned as it is, not copied. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

export function toBase64(bytes: Uint8Array): string {
  // The runtime has this method; TypeScript's ES2024 library does not.
  return (bytes as Uint8Array & { toBase64(): string }).toBase64();
}
