import { isPrivateAddress } from "../../../common/addresses.ts";
import type { FetchResponse } from "../../api.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, Network, Socket, SocketListener } from "../../board.ts";
import { MAX_ANSWER_BYTES, MAX_HEAD_BYTES, parseAnswer, tooLong } from "./answer.ts";

const TIMEOUT_MS = 5000;

export interface Outgoing {
  readonly host: string;
  readonly port: number;
  readonly method: string;
  /** The head and the body. */
  readonly bytes: Uint8Array;
}

/** Gets the answer, or else why there is none. */
type Done = (answer: FetchResponse | undefined, failure?: unknown) => void;

/** One request and its answer, on a connection of their own. */
export class Exchange implements SocketListener {
  readonly #method: string;
  readonly #timer: Closable;
  /** A byte to spare shows that an answer is too long. */
  readonly #received = new Uint8Array(MAX_HEAD_BYTES + MAX_ANSWER_BYTES + 1);
  #count = 0;
  #unsent: Uint8Array;
  #socket: Socket | undefined;
  #done: Done | undefined;

  constructor(
    { board: { network }, timers }: Pick<Core, "board" | "timers">,
    outgoing: Outgoing,
    done: Done,
  ) {
    this.#method = outgoing.method;
    this.#unsent = outgoing.bytes;
    this.#done = done;
    this.#timer = timers.after(TIMEOUT_MS, "app", () =>
      this.#end(undefined, `no answer in ${TIMEOUT_MS / 1000} seconds`),
    );
    const { host, port } = outgoing;
    this.#attempt(() =>
      network.resolve(host, (address) => this.#attempt(() => this.#connect(network, address, port))),
    );
  }

  onWritable(): void {
    this.#attempt(() => {
      const piece = this.#unsent.subarray(0, this.#socket?.writable ?? 0);
      if (piece.length > 0) this.#socket?.write(piece);
      this.#unsent = this.#unsent.subarray(piece.length);
    });
  }

  onReadable(): void {
    this.#attempt(() => this.#receive(false));
  }

  onClosed(): void {
    this.#attempt(() => this.#receive(true));
    this.#end(undefined, this.#unsent.length > 0 ? "no connection" : "the answer was cut off");
  }

  #connect(network: Network, address: string | undefined, port: number): void {
    if (!address) throw new Error("the name is not known");
    if (!isPrivateAddress(address)) throw new Error("it is not on the LAN");
    this.#socket = network.connect(address, port, this);
  }

  #receive(hasEnded: boolean): void {
    const received = this.#received;
    for (let count = 1; count > 0 && this.#count < received.length; this.#count += count)
      count = this.#socket?.read(received.subarray(this.#count)) ?? 0;
    const answer = parseAnswer(received.subarray(0, this.#count), this.#method, hasEnded);
    if (answer) this.#end(answer);
    else if (this.#count === received.length) throw tooLong();
  }

  #attempt(step: () => void): void {
    try {
      if (this.#done) step();
    } catch (error) {
      this.#end(undefined, error);
    }
  }

  #end(answer: FetchResponse | undefined, failure?: unknown): void {
    const done = this.#done;
    this.#done = undefined;
    this.#timer.close();
    this.#socket?.close();
    done?.(answer, failure);
  }
}
