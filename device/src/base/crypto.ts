import type { Crypto } from "../board.ts";

/** Fit for secrets. */
export function randomBytes(crypto: Crypto, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  crypto.fillRandom(bytes);
  return bytes;
}

export function sha256(crypto: Crypto, ...parts: Uint8Array[]): Uint8Array {
  const hash = crypto.createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest();
}
