import type { Core } from "../../base/core.ts";
import type { Closable, UdpSocket } from "../../board.ts";
import {
  answerPacket,
  claimsName,
  findQuestion,
  plainAnswerPacket,
  probePacket,
  wireName,
} from "./mdns-packets.ts";

const GROUP = "224.0.0.251";
/** A sender on any other port is a plain resolver. */
const PORT = 5353;
/** RFC 6762, section 8. */
const PROBES = 3;
const PROBE_INTERVAL_MS = 250;
const ANNOUNCEMENTS = 2;
const ANNOUNCE_INTERVAL_MS = 1000;
/** A burst of queries, such as for both kinds of address, is answered once. */
const MIN_ANSWER_GAP_MS = 250;

type Needs = Pick<Core, "board" | "config" | "log" | "timers">;

/** Answers for `hostname.local`, unless another device has that name. */
export class MdnsResponder implements Closable {
  readonly #core: Needs;
  readonly #name: string;
  readonly #socket: UdpSocket;
  #timer: Closable | undefined;
  #steps = 0;
  #answeredAtMs = -MIN_ANSWER_GAP_MS;

  constructor(core: Needs) {
    this.#core = core;
    this.#name = wireName(core.config.hostname);
    this.#socket = core.board.network.openUdp(PORT, this.#onPacket.bind(this));
    try {
      this.#socket.join(GROUP, this.#address ?? "0.0.0.0");
    } catch (error) {
      this.close();
      throw error;
    }
    this.#wait(Math.random() * PROBE_INTERVAL_MS);
  }

  close(): void {
    this.#timer?.close();
    this.#socket.close();
  }

  /** Read each time, since a new lease may change it. */
  get #address(): string | undefined {
    return this.#core.board.wifi.status()?.address;
  }

  #wait(delayMs: number): void {
    this.#timer?.close();
    this.#timer = this.#core.timers.after(delayMs, "mdns", this.#step.bind(this));
  }

  #step(): void {
    this.#timer = undefined;
    const isProbe = this.#steps++ < PROBES;
    const address = this.#address;
    if (address) this.#multicast((isProbe ? probePacket : answerPacket)(this.#name, address));
    if (this.#steps < PROBES + ANNOUNCEMENTS) this.#wait(isProbe ? PROBE_INTERVAL_MS : ANNOUNCE_INTERVAL_MS);
  }

  #multicast(packet: Uint8Array): void {
    this.#socket.send(packet, GROUP, PORT);
  }

  #onPacket(packet: Uint8Array, sender: string, port: number): void {
    if (this.#steps <= PROBES) {
      this.#watchForRival(packet, sender);
      return;
    }
    const type = findQuestion(packet, this.#name);
    const address = type === 0 ? undefined : this.#address;
    if (!address) return;
    const nowMs = this.#core.timers.nowMs();
    if (port !== PORT) {
      this.#socket.send(plainAnswerPacket(packet, type, this.#name, address), sender, port);
    } else if (nowMs - this.#answeredAtMs >= MIN_ANSWER_GAP_MS) {
      this.#answeredAtMs = nowMs;
      this.#multicast(answerPacket(this.#name, address));
    }
  }

  #watchForRival(packet: Uint8Array, sender: string): void {
    const address = this.#address ?? "";
    const claim = sender === address ? undefined : claimsName(packet, this.#name);
    if (claim === "owns") {
      this.close();
      this.#core.log.write("mdns", `${this.#core.config.hostname}.local is taken`);
    } else if (claim === "wants" && sortKey(sender) > sortKey(address)) {
      // Of two that start together, as after a power cut, the lower address waits and asks again.
      this.#steps = 0;
      this.#wait(ANNOUNCE_INTERVAL_MS);
    }
  }
}

function sortKey(address: string): number {
  return address.split(".").reduce((key, part) => key * 256 + Number(part), 0);
}
