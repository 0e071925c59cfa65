import { UNKNOWN_COUNTRY } from "#shared/messages";
import { HttpError } from "../../../common/errors.ts";
import type { BodySink } from "../../base/body.ts";
import { type BodyReading, splitTarget } from "../http/incoming.ts";
import { decodePath } from "../http/input.ts";
import type { Request } from "../http/message.ts";
import type { HeadParser } from "./head-parser.ts";

export interface RequestSource {
  readonly peerAddress: string;
  /** The handler wants the body now. */
  onBodyWanted(): void;
}

/** One request on a LAN connection, with what is left of its body. */
export class LanRequest implements Request {
  readonly path: string;
  readonly query: string;
  readonly head: HeadParser;
  cancelled = false;
  unreadBytes: number;
  readonly #source: RequestSource;
  #reading: BodyReading | undefined;

  constructor(head: HeadParser, source: RequestSource) {
    const { path, query } = splitTarget(head.target);
    this.path = decodePath(path);
    this.query = query;
    this.head = head;
    this.unreadBytes = head.bodyLength();
    this.#source = source;
  }

  get method(): string {
    return this.head.method;
  }

  get via(): "lan" {
    return "lan";
  }

  get address(): string {
    return this.#source.peerAddress;
  }

  get country(): string {
    return UNKNOWN_COUNTRY;
  }

  get isReading(): boolean {
    return this.#reading !== undefined;
  }

  header(name: string): string | undefined {
    return this.head.header(name);
  }

  readBody(sink: BodySink): Promise<void> {
    if (this.unreadBytes === 0) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.#reading = { sink, resolve, reject };
      if (this.cancelled) this.cancel();
      else this.#source.onBodyWanted();
    });
  }

  deliver(piece: Uint8Array): void {
    const reading = this.#reading;
    this.unreadBytes -= piece.length;
    try {
      reading?.sink(piece);
      if (this.unreadBytes > 0) return;
      reading?.resolve();
    } catch (error) {
      reading?.reject(error);
    }
    this.#reading = undefined;
  }

  cancel(): void {
    this.cancelled = true;
    this.#reading?.reject(new HttpError(400, "The request ended before its body did."));
    this.#reading = undefined;
  }
}
