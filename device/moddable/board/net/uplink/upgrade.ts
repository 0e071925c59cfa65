import { encodeUtf8 } from "#shared/text";
import type { UplinkOptions } from "../../../../src/board.ts";
import type { Source } from "./channel.ts";

const MAX_RESPONSE_BYTES = 4096;
/** As in `HTTP/1.1 101`. */
const STATUS_END = 12;
const BLANK_LINE = "\r\n\r\n";
const KEY_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export type Destination = Omit<UplinkOptions, "extraRoots">;

/** Text from the server, made safe for one line of a log. */
export function printable(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "?";
  return text;
}

export function upgradeRequest({ host, port, path, secure, userAgent }: Destination): Uint8Array {
  // 16 bytes in base64, of which the last letter holds only two bits.
  let key = "A==";
  while (key.length < 24) key = KEY_LETTERS.charAt(Math.random() * KEY_LETTERS.length) + key;
  const authority = port === (secure ? 443 : 80) ? host : `${host}:${port}`;
  return encodeUtf8(
    `GET ${path} HTTP/1.1\r\nHost: ${authority}\r\nUser-Agent: ${userAgent}\r\nUpgrade: websocket\r\n` +
      `Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${key}${BLANK_LINE}`,
  );
}

/** The answer to the upgrade. Only its status counts: the link's own handshake proves who has answered. */
export class UpgradeResponse {
  #status = "";
  #length = 0;
  /** How much of the blank line has been read. */
  #matched = 0;

  /** Says whether the answer has ended, and never reads past it. Throws if it is a refusal. */
  read(source: Source): boolean {
    const buffer = new Uint8Array(BLANK_LINE.length);
    while (this.#matched < BLANK_LINE.length) {
      const count = source.read(this.#matched > 0 ? buffer.subarray(this.#matched) : buffer);
      if (count === 0) return false;
      const bytes = buffer.subarray(this.#matched, this.#matched + count);
      if (this.#length < STATUS_END) this.#takeStatus(bytes);
      this.#length += count;
      if (this.#length > MAX_RESPONSE_BYTES)
        throw new Error(`the answer to the upgrade is over ${MAX_RESPONSE_BYTES} bytes`);
      for (let at = 0; at < count; at++) {
        if (bytes[at] === BLANK_LINE.charCodeAt(this.#matched)) this.#matched++;
        else this.#matched = bytes[at] === BLANK_LINE.charCodeAt(0) ? 1 : 0;
      }
    }
    if (this.#length < STATUS_END) throw new Error("the server does not speak HTTP");
    return true;
  }

  #takeStatus(bytes: Uint8Array): void {
    this.#status = (this.#status + printable(bytes)).slice(0, STATUS_END);
    if (this.#status.length < STATUS_END) return;
    if (!this.#status.startsWith("HTTP/")) throw new Error("the server does not speak HTTP");
    if (!this.#status.endsWith(" 101"))
      throw new Error(`the upgrade failed with HTTP ${this.#status.slice(-3)}`);
  }
}
