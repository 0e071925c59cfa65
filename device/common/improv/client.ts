import type { ConfigChanges } from "../config/edit-config.ts";
import {
  Command,
  decodeStrings,
  encodePacket,
  encodeStrings,
  Fault,
  type PacketListener,
  PacketReader,
  PacketType,
} from "./packets.ts";

const ANSWER_TIMEOUT_MS = 10_000;
/** The chip tries twice, for 15 seconds each. */
const JOIN_TIMEOUT_MS = 45_000;
const GREET_EVERY_MS = 1000;
/** A first boot also formats the flash. */
const GREETINGS = 60;
/** With its key, a piece of this many characters fits a packet in any script. */
const PIECE = /.{1,50}/gsu;

export interface Wire {
  write(bytes: Uint8Array): unknown;
  pause(delayMs: number): Promise<unknown>;
}

/** A command's result, or the chip's fault, or undefined for silence. */
type Answer = readonly string[] | number | undefined;

/**
 * The computer's end. Improv's own client neither loads in Node nor sends commands other than its own.
 * Each error's message is a sentence for the owner.
 */
export class ImprovClient implements PacketListener {
  readonly #wire: Wire;
  readonly #reader = new PacketReader();
  #asked: { readonly command: number; settle(answer: Answer): void } | undefined;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  /** Takes whatever the chip sends. */
  receive(bytes: Uint8Array): void {
    this.#reader.take(bytes, Date.now(), this);
  }

  /** For the reader to call. */
  onPacket(type: number, data: Uint8Array): void {
    if (type === PacketType.error && data[0]) this.#asked?.settle(data[0]);
    if (type === PacketType.result && data[0] === this.#asked?.command)
      this.#asked?.settle(decodeStrings(data));
  }

  /** Waits for the firmware to start, and gives its name on the LAN. */
  async greet(): Promise<string> {
    for (let tries = 0; tries < GREETINGS; tries++) {
      const answer = await this.#ask(Command.info, [], GREET_EVERY_MS);
      if (typeof answer !== "object") continue;
      if (answer[0] !== "chipsite")
        throw new Error("The board runs another firmware. Install chipsite first.");
      return answer[3] ?? "";
    }
    throw new Error("The firmware does not answer by cable. Press the board's reset button, and try again.");
  }

  /** Changes the chip's `config.txt`, wholly or not at all. */
  async save(changes: ConfigChanges): Promise<void> {
    const pieces = Object.entries(changes).flatMap(([key, text]) =>
      (text.match(PIECE) ?? [""]).map((piece) => [key, piece]),
    );
    for (const strings of [...pieces, []]) {
      const [mistake] = expectResult(await this.#ask(Command.setting, strings));
      if (mistake) throw new Error(`The chip kept its old settings: ${mistake}.`);
    }
  }

  /** Gives the chip's address, after which it restarts; or undefined if it cannot get on that network. */
  async join(ssid: string, password: string): Promise<string | undefined> {
    const answer = await this.#ask(Command.join, [ssid, password], JOIN_TIMEOUT_MS);
    return answer === Fault.cannotJoin ? undefined : expectResult(answer)[0];
  }

  async restart(): Promise<void> {
    expectResult(await this.#ask(Command.restart, []));
  }

  #ask(command: number, strings: readonly string[], timeoutMs = ANSWER_TIMEOUT_MS): Promise<Answer> {
    return new Promise((settle, fail) => {
      this.#asked = { command, settle };
      void this.#wire.pause(timeoutMs).then(() => settle(undefined));
      Promise.resolve(
        this.#wire.write(encodePacket(PacketType.command, encodeStrings(command, strings))),
      ).catch(fail);
    });
  }
}

function expectResult(answer: Answer): readonly string[] {
  if (typeof answer === "object") return answer;
  const what = answer === undefined ? "stopped answering" : "could not do that";
  throw new Error(`The chip ${what}. Check the cable and the card, and try again.`);
}
