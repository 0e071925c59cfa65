import { plainAddress } from "../../../common/addresses.ts";
import { randomBytes } from "../../base/crypto.ts";
import type { Board, Closable, UdpSocket } from "../../board.ts";
import type { Display } from "../../outputs/display/display.ts";
import { answerQuery, DNS_PORT } from "./dns.ts";

/** Thirty-two characters that are not mistaken for each other on a small display. Ten of them hold 50 bits. */
const ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789";
const PASSWORD_LENGTH = 10;
const SUFFIX_LENGTH = 4;

function randomText(board: Board, length: number): string {
  return Array.from(randomBytes(board.crypto, length), (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

/** The chip's own network, on which every name leads to the chip. Only someone who can see the chip gets on. */
export class AccessPoint implements Closable {
  /** New with each password, or a phone would keep trying the last one. */
  readonly ssid: string;
  readonly #board: Board;
  readonly #network: Closable & { readonly address: string };
  readonly #dns: UdpSocket;
  readonly #notice: Closable;
  readonly #password: string;

  constructor(board: Board, display: Pick<Display, "pin">) {
    this.#board = board;
    this.ssid = `chipsite-${randomText(board, SUFFIX_LENGTH)}`;
    this.#password = randomText(board, PASSWORD_LENGTH);
    this.#network = board.wifi.openAccessPoint(this.ssid, this.#password);
    try {
      this.#dns = board.network.openUdp(DNS_PORT, this.#answer.bind(this));
    } catch (error) {
      this.#network.close();
      throw error;
    }
    this.#notice = display.pin({
      title: "Set up: password",
      headline: this.#password,
      lines: [`Join ${this.ssid}`, "and open", `http://${this.address}`],
    });
    this.announce();
  }

  get address(): string {
    return this.#network.address;
  }

  /** On the serial console only: the error log is no place for a password. */
  announce(): void {
    this.#board.system.print(
      `Set-up: join the Wi-Fi network ${this.ssid} with the password ${this.#password} and open http://${this.address}`,
    );
  }

  /** A LAN may use the same addresses, so nobody counts as a client while the chip is on one. */
  hasClient(peerAddress: string): boolean {
    const subnet = this.address.slice(0, this.address.lastIndexOf(".") + 1);
    return plainAddress(peerAddress).startsWith(subnet) && this.#board.wifi.status() === undefined;
  }

  close(): void {
    this.#notice.close();
    this.#dns.close();
    this.#network.close();
  }

  #answer(query: Uint8Array, address: string, port: number): void {
    const reply = this.hasClient(address) ? answerQuery(query, this.address) : undefined;
    try {
      if (reply) this.#dns.send(reply, address, port);
    } catch {
      // The radio is out of buffers, and the client will ask again.
    }
  }
}
