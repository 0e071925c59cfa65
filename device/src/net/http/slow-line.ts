import type { BodySource } from "../../base/body.ts";
import type { Timers } from "../../base/timers.ts";
import type { Request, Response } from "./message.ts";
import { text } from "./responses.ts";

/** How many may wait behind one that runs. That leaves two LAN connections and one stream for others. */
const LAN_WAITING = 3;
const LINK_WAITING = 2;
const SIGN_OF_LIFE_MS = 5000;
const SPACE = 0x20;

/** A body that is not begun until it has its turn, so it holds no file while it waits. */
class WaitingBody implements BodySource {
  readonly via: Request["via"];
  readonly #body: BodySource;
  readonly #line: SlowLine;
  #spokeAtMs: number;

  constructor(body: BodySource, via: Request["via"], line: SlowLine) {
    this.via = via;
    this.#body = body;
    this.#line = line;
    this.#spokeAtMs = line.timers.nowMs();
  }

  get length(): undefined {
    return undefined;
  }

  read(into: Uint8Array): number {
    if (this.#line.bodies.indexOf(this) < this.#line.atOnce) return this.#body.read(into);
    const nowMs = this.#line.timers.nowMs();
    if (nowMs - this.#spokeAtMs < SIGN_OF_LIFE_MS || into.length === 0) return 0;
    this.#spokeAtMs = nowMs;
    into[0] = SPACE;
    return 1;
  }

  close(): void {
    const index = this.#line.bodies.indexOf(this);
    if (index >= 0) this.#line.bodies.splice(index, 1);
    this.#body.close();
  }
}

/** Lets slow answers, such as searches, be worked out a few at a time. */
export class SlowLine {
  readonly timers: Timers;
  readonly atOnce: number;
  readonly bodies: WaitingBody[] = [];

  constructor(timers: Timers, atOnce: number) {
    this.timers = timers;
    this.atOnce = atOnce;
  }

  /** For a generated body that may begin with spaces, as JSON may: they keep the connection open. */
  join({ via }: Request, response: Response): Response {
    const { body } = response;
    if (!body) return response;
    const places = this.atOnce + (via === "lan" ? LAN_WAITING : LINK_WAITING);
    if (this.bodies.filter((other) => other.via === via).length >= places) {
      body.close();
      const refusal = text(503, "The chip has too much slow work waiting. Please try again shortly.");
      refusal.headers["retry-after"] = "5";
      return refusal;
    }
    const waiting = new WaitingBody(body, via, this);
    this.bodies.push(waiting);
    response.body = waiting;
    return response;
  }
}
