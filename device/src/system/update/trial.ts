import { UNKNOWN_COUNTRY } from "#shared/messages";
import { encodeUtf8 } from "#shared/text";
import { TRIAL_LIMIT_MS } from "../../../common/admin-api.ts";
import { encodeBase64 } from "../../base/base64.ts";
import type { Core } from "../../base/core.ts";
import type { Closable } from "../../board.ts";
import type { Request, RequestHandler } from "../../net/http/message.ts";
import type { Station } from "../../net/wifi/station.ts";
import { readRecord, writeRecord } from "./record.ts";

export const HEALTHY_MS = 60_000;
const CHECK_MS = 5000;

/** The site, and the way to the next update. Neither needs the card or the Worker. */
const PROBED_PATHS = Object.freeze(["/ping", "/admin/update"]);

/** No client has it, so that a probe neither meets nor clears anyone's lockout. */
const PROBE_ADDRESS = "127.255.255.254";

type Needs = Pick<Core, "board" | "config" | "lifecycle" | "log" | "timers">;

function probeRequest({ config }: Needs, path: string): Request {
  const login = `Basic ${encodeBase64(encodeUtf8(`${config.admin_user}:${config.admin_pass}`))}`;
  return {
    method: "GET",
    path,
    query: "",
    via: "lan",
    address: PROBE_ADDRESS,
    country: UNKNOWN_COUNTRY,
    cancelled: false,
    header: (name) => (name === "authorization" ? login : undefined),
    readBody: () => Promise.resolve(),
  };
}

/** Confirms a new image after an unbroken minute on Wi-Fi and answering, or else restarts into the old one. */
export class Trial {
  readonly #core: Needs;
  readonly #station: Pick<Station, "isJoined" | "lastFailure">;
  readonly #door: RequestHandler;
  readonly #timer: Closable;
  #healthySinceMs: number | undefined;
  /** What the last probe found wrong, or empty. */
  #probeFault = "";
  #lastFault = "";

  constructor(
    core: Needs,
    station: Pick<Station, "isJoined" | "lastFailure" | "watch">,
    door: RequestHandler,
  ) {
    this.#core = core;
    this.#station = station;
    this.#door = door;
    // Any restart now would bring the old image back, so those that can wait do.
    core.lifecycle.holdRestarts();
    station.watch(this);
    this.#timer = core.timers.every(CHECK_MS, "update", this.#check.bind(this));
    void this.#probe();
  }

  /** If all stays well. */
  get secondsLeft(): number {
    const nowMs = this.#core.timers.nowMs();
    return Math.max(0, Math.ceil((HEALTHY_MS - nowMs + (this.#healthySinceMs ?? nowMs)) / 1000));
  }

  /** For the station to call. */
  onLost(): void {
    this.#noteFault("it kept losing Wi-Fi");
  }

  #noteFault(fault: string): void {
    this.#healthySinceMs = undefined;
    this.#lastFault = fault;
  }

  async #probe(): Promise<void> {
    for (const path of PROBED_PATHS) {
      this.#probeFault = `it did not answer ${path}`;
      const { status, body } = await this.#door.handle(probeRequest(this.#core, path));
      body?.close();
      if (status !== 200) return;
    }
    this.#probeFault = "";
  }

  #check(): void {
    const nowMs = this.#core.timers.nowMs();
    const { isJoined, lastFailure } = this.#station;
    if (!isJoined) this.#noteFault(`it could not join Wi-Fi (${lastFailure || "no network is set"})`);
    else if (this.#probeFault) this.#noteFault(this.#probeFault);
    else this.#healthySinceMs ??= nowMs;

    if (this.secondsLeft === 0) this.#confirm();
    else if (nowMs >= TRIAL_LIMIT_MS) this.#giveUp();
    else void this.#probe();
  }

  #confirm(): void {
    const { board, lifecycle, log } = this.#core;
    board.update.confirm();
    this.#timer.close();
    // After going back by hand, the record is about the image that left.
    if (readRecord(board.flash)?.outcome !== "reverted") writeRecord(this.#core, "confirmed");
    log.write("update", "the firmware had a healthy minute and stays");
    lifecycle.releaseRestarts();
  }

  #giveUp(): void {
    this.#timer.close();
    const reason = `The new firmware had no healthy minute: ${this.#lastFault}.`;
    writeRecord(this.#core, "rolled-back", reason);
    this.#core.lifecycle.restartNow(reason);
  }
}
