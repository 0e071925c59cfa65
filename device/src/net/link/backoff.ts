import { randomBytes } from "../../base/crypto.ts";
import type { Crypto } from "../../board.ts";

const FIRST_CEILING_MS = 800;
const MAX_DELAY_MS = 300_000;

/** Doubles with each failure. The jitter keeps every chip from coming back at the same instant. */
export function retryDelayMs(failures: number, crypto: Crypto): number {
  const random = randomBytes(crypto, 1);
  const ceilingMs = Math.min(MAX_DELAY_MS, FIRST_CEILING_MS * 2 ** Math.min(failures, 10));
  return Math.round(ceilingMs * (0.5 + (random[0] ?? 0) / 510));
}
