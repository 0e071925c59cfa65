import type { BodySource } from "../../base/body.ts";
import type { Timers } from "../../base/timers.ts";
import type { Request, Response } from "./message.ts";
import { text } from "./responses.ts";

/** Places in the line. They leave two of the LAN's connections, and one of the link's streams, for others. */
const LAN_PLACES = 4;
const LINK_PLACES = 3;
const SIGN_OF_LIFE_MS = 5000;
const SPACE = 0x20;

/** A body that is not begun until it is first in line, so it holds no file while it waits. */
class WaitingBody implements BodySource {
  readonly via: Request["via"];
  readonly #body: BodySource;
  readonly #line: WaitingBody[];
  readonly #timers: Timers;
  #spokeAtMs: number;

  constructor(body: BodySource, via: Request["via"], line: WaitingBody[], timers: Timers) {
    this.via = via;
    this.#body = body;
    this.#line = line;
    this.#timers = timers;
    this.#spokeAtMs = timers.nowMs();
  }

  get length(): undefined {
    return undefined;
  }

  read(into: Uint8Array): number {
    if (this.#line[0] === this) return this.#body.read(into);
    const nowMs = this.#timers.nowMs();
    if (nowMs - this.#spokeAtMs < SIGN_OF_LIFE_MS || into.length === 0) return 0;
    this.#spokeAtMs = nowMs;
    into[0] = SPACE;
    return 1;
  }

  close(): void {
    const index = this.#line.indexOf(this);
    if (index >= 0) this.#line.splice(index, 1);
    this.#body.close();
  }
}

/** Lets slow answers, such as searches, be worked out one at a time. */
export class SlowLine {
  readonly #timers: Timers;
  readonly #line: WaitingBody[] = [];

  constructor(timers: Timers) {
    this.#timers = timers;
  }

  /** For a generated body that may begin with spaces, as JSON may: they keep the connection open. */
  join({ via }: Request, response: Response): Response {
    const { body } = response;
    if (!body) return response;
    if (
      this.#line.filter((other) => other.via === via).length >= (via === "lan" ? LAN_PLACES : LINK_PLACES)
    ) {
      body.close();
      const refusal = text(503, "Too many searches are waiting. Please try again shortly.");
      refusal.headers["retry-after"] = "5";
      return refusal;
    }
    const waiting = new WaitingBody(body, via, this.#line, this.#timers);
    this.#line.push(waiting);
    response.body = waiting;
    return response;
  }
}
