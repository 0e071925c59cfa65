import type { Closable } from "../../board.ts";
import type { Request, RequestHandler, Response } from "../../net/http/message.ts";
import { type PortalCore, type PortalParts, Session } from "./session.ts";

export const OPEN_AFTER_MS = 30_000;

/**
 * Stands in front of the LAN's handler, and opens the set-up network when the chip has not got on Wi-Fi since
 * it started. A chip that loses its network later just keeps trying, until the watchdog restarts it.
 */
export class Portal implements RequestHandler {
  readonly #next: RequestHandler;
  #timer: Closable | undefined;
  #session: Session | undefined;

  constructor(core: PortalCore, parts: PortalParts, next: RequestHandler) {
    this.#next = next;
    // New firmware that cannot join is the firmware's fault, and the old one is the cure.
    if (core.board.update.isOnTrial()) return;
    parts.station.watch(this);
    this.#openAfter(parts.station.isConfigured ? OPEN_AFTER_MS : 0, core, parts);
  }

  get isInUse(): boolean {
    return this.#session?.isInUse ?? false;
  }

  handle(request: Request): Promise<Response> {
    return this.#session?.handle(request) ?? this.#next.handle(request);
  }

  /** For the station to call. */
  onJoined(): void {
    this.#timer?.close();
    this.#session?.close();
    this.#timer = this.#session = undefined;
  }

  #openAfter(delayMs: number, core: PortalCore, parts: PortalParts): void {
    this.#timer = core.timers.after(delayMs, "portal", () => {
      try {
        this.#session = new Session(core, parts);
      } catch (error) {
        core.log.failure("portal", error);
        this.#openAfter(OPEN_AFTER_MS, core, parts);
      }
    });
  }
}
