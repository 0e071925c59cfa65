import {
  APP_ALERT_PATH,
  type AppAlert,
  MAX_ALERT_SUBJECT_LENGTH,
  MAX_ALERT_TEXT_LENGTH,
} from "#shared/edge-services";
import { describeError, HttpError } from "../../common/errors.ts";
import type { Core } from "../base/core.ts";
import type { LinkListener } from "../base/edge-link.ts";
import { fingerprint } from "../base/fingerprint.ts";
import { DAY_MS } from "../base/time/calendar.ts";
import { BytesBody } from "../net/http/bodies.ts";
import { callRelay } from "../system/edge-services/call-relay.ts";

/** What the relay's outbox gives each kind of alert in the long run. */
const ALERTS_A_DAY = 8;
const SUBJECT_INTERVAL_MS = 3_600_000;

/** Rations the app's alerts, and holds them until the relay's outbox has them. */
export class AppAlerts implements LinkListener {
  readonly #core: Core;
  /** Of the last day. */
  #raised: { readonly subject: number; readonly atMs: number }[] = [];
  /** As JSON, oldest first. */
  readonly #waiting: string[] = [];
  #isSending = false;

  constructor(core: Core) {
    this.#core = core;
    core.link.watch(this);
  }

  raise(kind: AppAlert["kind"], fullSubject: string, text: string): boolean {
    const { link, log, timers } = this.#core;
    const subject = fullSubject.slice(0, MAX_ALERT_SUBJECT_LENGTH);
    const alert = { subject: fingerprint(subject), atMs: timers.nowMs() };
    this.#raised = this.#raised.filter(({ atMs }) => alert.atMs - atMs < DAY_MS);
    const isRepeat = this.#raised.some(
      (each) => each.subject === alert.subject && alert.atMs - each.atMs < SUBJECT_INTERVAL_MS,
    );
    if (isRepeat || Math.max(this.#raised.length, this.#waiting.length) >= ALERTS_A_DAY) return false;
    this.#raised.push(alert);
    log.write("app", `alert: ${subject}`);
    if (!link.isConfigured) return false;
    const body: AppAlert = { kind, subject, text: text.slice(0, MAX_ALERT_TEXT_LENGTH) };
    this.#waiting.push(JSON.stringify(body));
    this.onLinkBeat();
    return true;
  }

  onLinkUp(): void {
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    if (this.#waiting.length > 0 && !this.#isSending && this.#core.link.isUp) void this.#send();
  }

  async #send(): Promise<void> {
    this.#isSending = true;
    for (let json = this.#waiting[0]; json; json = this.#waiting[0]) {
      try {
        await callRelay(this.#core.link, "POST", APP_ALERT_PATH, new BytesBody(json));
      } catch (error) {
        // The link is down or busy, so the next beat tries again.
        if (error instanceof HttpError && error.status === 503) break;
        this.#core.log.write("app", `an alert was not taken. ${describeError(error)}`);
      }
      this.#waiting.shift();
    }
    this.#isSending = false;
  }
}
