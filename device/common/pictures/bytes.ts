/** Bytes as characters of the same codes. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  let text = "";
  for (const byte of bytes.subarray(start, start + length)) text += String.fromCharCode(byte);
  return text;
}

export function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** An unsigned number. Bytes past the end count as zeros, so a damaged file needs no checks of its own. */
export function numberAt(bytes: Uint8Array, start: number, size: number, isLittleEndian = false): number {
  let value = 0;
  for (let index = 0; index < size; index++)
    value = value * 256 + (bytes[start + (isLittleEndian ? size - 1 - index : index)] ?? 0);
  return value;
}

export function uint32(value: number, isLittleEndian = false): Uint8Array {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint32(0, value, isLittleEndian);
  return bytes;
}

/** Every place where `text`, of two characters or more, starts. */
export function* placesOf(bytes: Uint8Array, text: string): Generator<number, undefined> {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (bytes[at + 1] === text.charCodeAt(1) && textAt(bytes, at, text.length) === text) yield at;
  }
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
