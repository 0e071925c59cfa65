import { encodeUtf8 } from "#shared/text";
import { printable } from "./upgrade.ts";

const MAX_REASON_BYTES = 123;

export function encodeClose(code: number, reason: string): Uint8Array {
  const text = encodeUtf8(reason);
  let length = Math.min(text.length, MAX_REASON_BYTES);
  // A reason that is cut inside a character would make the frame invalid.
  while (((text[length] ?? 0) & 0xc0) === 0x80) length--;
  const payload = new Uint8Array(2 + length);
  payload[0] = code >> 8;
  payload[1] = code;
  payload.set(text.subarray(0, length), 2);
  return payload;
}

export function describeClose(payload: Uint8Array): string {
  const code = payload.length < 2 ? "no code" : ((payload[0] ?? 0) << 8) | (payload[1] ?? 0);
  return `closed by the server (${code})${payload.length > 2 ? `: ${printable(payload.subarray(2))}` : ""}`;
}
