import { decodeUtf8, encodeUtf8 } from "#shared/text";

// Improv's serial protocol, version 1: https://www.improv-wifi.com/serial/

export const PacketType = Object.freeze({ state: 1, error: 2, command: 3, result: 4 } as const);
export const State = Object.freeze({ ready: 2, joining: 3, joined: 4 } as const);
export const Fault = Object.freeze({
  none: 0,
  badPacket: 1,
  unknownCommand: 2,
  cannotJoin: 3,
  other: 0xff,
} as const);
export const Command = Object.freeze({
  join: 1,
  state: 2,
  info: 3,
  scan: 4,
  /** Ours: a key of `config.txt` and a piece of its text, or nothing to save them all. The result is any mistake. */
  setting: 0x80,
  /** Ours. */
  restart: 0x81,
} as const);

/** `IMPROV`, and the protocol's version. The type, the length, the data and a checksum follow. */
const HEADER = Object.freeze([73, 77, 80, 82, 79, 86, 1]);
const DATA_AT = 9;
const MAX_DATA_BYTES = 255;
const NEWLINE = 10;

/** The rest of a packet that began this long ago is not coming, and must not be taken from the next. */
const PACKET_TIMEOUT_MS = 2000;

function checksum(bytes: Uint8Array, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += bytes[at] ?? 0;
  return sum & 0xff;
}

/** On a line of its own, since clients skip every line that starts with anything else. */
export function encodePacket(type: number, data: Uint8Array): Uint8Array {
  const line = new Uint8Array(DATA_AT + data.length + 3).fill(NEWLINE);
  const packet = line.subarray(1);
  packet.set([...HEADER, type, data.length]);
  packet.set(data, DATA_AT);
  packet[DATA_AT + data.length] = checksum(packet, DATA_AT + data.length);
  return line;
}

/** A command's number, the length of the rest, and each string after its length. What does not fit is cut. */
export function encodeStrings(command: number, strings: readonly string[]): Uint8Array {
  const data = new Uint8Array(MAX_DATA_BYTES);
  let end = 2;
  for (const text of strings) {
    const bytes = encodeUtf8(text).subarray(0, MAX_DATA_BYTES - end - 1);
    data[end] = bytes.length;
    data.set(bytes, end + 1);
    end += 1 + bytes.length;
  }
  data.set([command, end - 2]);
  return data.subarray(0, end);
}

/** The reverse, or undefined if the lengths do not add up. */
export function decodeStrings(data: Uint8Array): string[] | undefined {
  const strings: string[] = [];
  let at = 2;
  while (at < data.length) {
    const end = at + 1 + (data[at] ?? 0);
    strings.push(decodeUtf8(data.subarray(at + 1, end)));
    at = end;
  }
  return at === data.length && data[1] === at - 2 ? strings : undefined;
}

export interface PacketListener {
  /** `data` is empty for a damaged packet. */
  onPacket(type: number, data: Uint8Array): void;
}

/** Picks packets out of whatever arrives on the serial port. It holds a buffer only during one. */
export class PacketReader {
  #packet: Uint8Array | undefined;
  #length = 0;
  #startedMs = 0;

  take(bytes: Uint8Array, nowMs: number, listener: PacketListener): void {
    if (nowMs - this.#startedMs > PACKET_TIMEOUT_MS) this.#reset();
    for (const byte of bytes) {
      if (this.#length < HEADER.length && byte !== HEADER[this.#length]) this.#reset();
      if (this.#length === 0) {
        if (byte !== HEADER[0]) continue;
        this.#startedMs = nowMs;
      }
      this.#packet ??= new Uint8Array(DATA_AT + MAX_DATA_BYTES + 1);
      const packet = this.#packet;
      packet[this.#length++] = byte;
      const end = DATA_AT + (packet[DATA_AT - 1] ?? 0);
      if (this.#length <= end) continue;
      this.#reset();
      const isWhole = byte === checksum(packet, end);
      listener.onPacket(packet[HEADER.length] ?? 0, packet.subarray(DATA_AT, isWhole ? end : DATA_AT));
    }
  }

  #reset(): void {
    this.#packet = undefined;
    this.#length = 0;
  }
}
