import { isOwnHost } from "../../../common/addresses.ts";
import type { Core } from "../../base/core.ts";
import type { Closable, WifiNetwork } from "../../board.ts";
import { parameter, readText } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { redirect } from "../../net/http/responses.ts";
import { errorResponse } from "../../net/http/router.ts";
import type { Station } from "../../net/wifi/station.ts";
import type { Display } from "../../outputs/display/display.ts";
import type { AdminGuard } from "../admin/guard.ts";
import { saveSettings } from "../admin/settings/save-settings.ts";
import { plainPage } from "../plain-page/plain-page.ts";
import { AccessPoint } from "./access-point.ts";
import { Attempt } from "./attempt.ts";
import { type Choice, choiceProblem, lookalikeHint, missingPassword, readChoice } from "./choice.ts";
import { findNetworks } from "./networks.ts";
import { formPieces, joiningPieces, SETUP_PATH } from "./pages.ts";

export const RETRY_EVERY_MS = 300_000;
const RETRY_FOR_MS = 30_000;

/** Long enough to go and read the password off the router. */
export const IN_USE_MS = 300_000;
const TICK_MS = 5000;
const TICKS_A_REMINDER = 6;
const MAX_FORM_BYTES = 2048;

export type PortalCore = Pick<Core, "board" | "config" | "lifecycle" | "log" | "timers">;

export interface PortalParts {
  readonly station: Pick<Station, "isConfigured" | "lastFailure" | "pause" | "resume" | "watch">;
  readonly display: Pick<Display, "pin">;
  readonly guard: Pick<AdminGuard, "checkPlace">;
}

/** The portal while it is open. */
export class Session implements Closable {
  readonly #core: PortalCore;
  readonly #parts: PortalParts;
  readonly #accessPoint: AccessPoint;
  readonly #timer: Closable;
  #ticks = 0;
  #usedUntilMs = 0;
  #networks: readonly WifiNetwork[] = [];
  #attempt: Attempt | undefined;
  /** Why the last attempt failed. Empty while it runs. */
  #failure = "";
  #isOpen = true;

  constructor(core: PortalCore, parts: PortalParts) {
    this.#core = core;
    this.#parts = parts;
    this.#accessPoint = new AccessPoint(core.board, parts.display);
    this.#timer = core.timers.every(TICK_MS, "portal", this.#tick.bind(this));
  }

  get isInUse(): boolean {
    return this.#core.timers.nowMs() < this.#usedUntilMs;
  }

  /** Undefined for a request that is not the portal's to answer. */
  handle(request: Request): Promise<Response> | undefined {
    const accessPoint = this.#accessPoint;
    if (!this.#isOpen || request.via !== "lan" || !accessPoint.hasClient(request.address)) return undefined;
    // Every system's probe asks its maker's host, and opens a sign-in window for any answer but the usual one.
    // Phones probe by themselves, so that is no sign of a person.
    const isForeign = !isOwnHost(request.header("host") ?? accessPoint.address, this.#core.config);
    if (isForeign) return Promise.resolve(redirect(302, `http://${accessPoint.address}${SETUP_PATH}`));
    this.#usedUntilMs = this.#core.timers.nowMs() + IN_USE_MS;
    this.#parts.station.pause();
    if (request.path === "/" || isProbePath(request.path)) return Promise.resolve(redirect(302, SETUP_PATH));
    return request.path === SETUP_PATH ? this.#setUp(request) : undefined;
  }

  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#attempt?.close();
    this.#timer.close();
    this.#accessPoint.close();
  }

  /** For the first five minutes the station goes on as usual, as the router may only be slow to start. */
  #tick(): void {
    const openMs = ++this.#ticks * TICK_MS;
    const isRetryTime = openMs < RETRY_EVERY_MS || openMs % RETRY_EVERY_MS < RETRY_FOR_MS;
    if (isRetryTime && !this.isInUse) this.#parts.station.resume();
    else this.#parts.station.pause();
    if (this.#ticks % TICKS_A_REMINDER === 0) this.#accessPoint.announce();
  }

  async #setUp(request: Request): Promise<Response> {
    try {
      const refused = this.#parts.guard.checkPlace(request);
      if (refused) return refused;
      if (request.method === "POST") return this.#submit(await readText(request, MAX_FORM_BYTES));
      const wantsScan = this.#networks.length === 0 || parameter(request.query, "scan") !== undefined;
      if (wantsScan && !this.#joining) this.#networks = await findNetworks(this.#core);
      return this.#currentPage();
    } catch (error) {
      return errorResponse(error, this.#core.log);
    }
  }

  get #joining(): Choice | undefined {
    return this.#failure ? undefined : this.#attempt?.choice;
  }

  #currentPage(): Response {
    const { board, config } = this.#core;
    const joining = this.#joining;
    if (joining) {
      return plainPage(
        board.crypto,
        "Joining",
        joiningPieces(config, joining.wifi_ssid, this.#accessPoint.ssid),
      );
    }
    const ssid = this.#attempt?.choice.wifi_ssid ?? config.wifi_ssid;
    const failure = this.#failure || this.#parts.station.lastFailure;
    const hint = lookalikeHint(ssid, this.#networks);
    return this.#form(ssid, failure && `The chip could not join “${ssid}”: ${failure}.${hint}`, 200);
  }

  #form(ssid: string, problem: string, status: number): Response {
    const { board, config } = this.#core;
    const pieces = formPieces(config, { networks: this.#networks, ssid, problem });
    return plainPage(board.crypto, "Set up Wi-Fi", pieces, status);
  }

  #submit(form: string): Response {
    if (this.#joining || !this.#isOpen) return this.#currentPage();
    const choice = readChoice(form, this.#core.config);
    const problem = missingPassword(choice, this.#networks) ?? choiceProblem(this.#core.board, choice, form);
    if (problem) return this.#form(choice.wifi_ssid, problem, 400);
    this.#failure = "";
    this.#attempt?.close();
    this.#attempt = new Attempt(this.#core, choice, this.#endAttempt.bind(this, choice));
    return this.#currentPage();
  }

  #endAttempt(choice: Choice, failure?: string): void {
    const { board, lifecycle, log } = this.#core;
    if (failure !== undefined) {
      this.#failure = failure || "no reason given";
      log.write("portal", `${choice.wifi_ssid}: ${this.#failure}`);
      return;
    }
    this.close();
    try {
      for (const mistake of saveSettings(board, choice)) log.write("portal", mistake);
    } catch (error) {
      log.failure("portal", error);
    }
    lifecycle.restart("new Wi-Fi settings");
  }
}

/** Apple's, Android's, Windows' and Firefox's, should one arrive by the chip's own name. */
function isProbePath(path: string): boolean {
  return /^\/(hotspot-detect\.html|gen(erate)?_204|(connecttest|ncsi|success)\.txt|redirect)$/.test(path);
}
