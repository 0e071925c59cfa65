import type { Closable, Network, UdpSocket } from "../../board.ts";

const NTP_PORT = 123;
const PACKET_BYTES = 48;
/** Version 4, from a client. */
const REQUEST = 0x23;
const MODE_SERVER = 4;
const LEAP_UNSYNCHRONIZED = 3;
const MAX_STRATUM = 15;
const ORIGIN_AT = 24;
const TRANSMIT_AT = 40;
const SECONDS_1900_TO_1970 = 2_208_988_800;

/** The time in a server's answer, or undefined if the server has none to give. RFC 4330, section 5. */
function readTime(answer: DataView): number | undefined {
  const flags = answer.getUint8(0);
  const stratum = answer.getUint8(1);
  const isSound = (flags & 7) === MODE_SERVER && flags >> 6 !== LEAP_UNSYNCHRONIZED;
  if (!isSound || stratum === 0 || stratum > MAX_STRATUM) return undefined;
  // NTP's seconds wrap in 2036. Counted from 1970, they last until 2106.
  const seconds = (answer.getUint32(TRANSMIT_AT) - SECONDS_1900_TO_1970) >>> 0;
  return seconds * 1000 + Math.floor((answer.getUint32(TRANSMIT_AT + 4) * 1000) / 2 ** 32);
}

/** Asks one server once. The caller sets the deadline. */
export class NtpQuestion implements Closable {
  /** Sent in place of the time of day, and echoed by the server, so that no other packet can pass for the answer. */
  readonly #nonce = Math.floor(Math.random() * 2 ** 32);
  readonly #socket: UdpSocket;
  #done: ((unixMs: number | undefined) => void) | undefined;

  constructor(network: Network, host: string, done: (unixMs: number | undefined) => void) {
    this.#done = done;
    this.#socket = network.openUdp(0, this.#onPacket.bind(this));
    try {
      network.resolve(host, this.#ask.bind(this));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.#done = undefined;
    this.#socket.close();
  }

  #ask(address: string | undefined): void {
    if (address === undefined) {
      this.#finish(undefined);
      return;
    }
    const request = new Uint8Array(PACKET_BYTES);
    request[0] = REQUEST;
    new DataView(request.buffer).setUint32(TRANSMIT_AT, this.#nonce);
    this.#socket.send(request, address, NTP_PORT);
  }

  #onPacket(packet: Uint8Array): void {
    const answer = new DataView(packet.buffer, packet.byteOffset, packet.length);
    if (packet.length >= PACKET_BYTES && answer.getUint32(ORIGIN_AT) === this.#nonce) {
      this.#finish(readTime(answer));
    }
  }

  #finish(unixMs: number | undefined): void {
    const done = this.#done;
    this.close();
    done?.(unixMs);
  }
}
