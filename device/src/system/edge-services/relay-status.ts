import type { DeliveryResult, MailStatus, MaintenanceStatus, SiteFacts } from "#shared/edge-services";
import { isRecord } from "#shared/json";
import { siteUrl } from "../../../common/config/site-url.ts";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";

export type RelayStatusCore = Pick<Core, "config" | "log" | "timers" | "link">;

export interface MaintenanceReport {
  readonly linked: boolean;
  readonly active: boolean;
  readonly until_unix: number;
  readonly remaining_s: number;
  readonly message: string;
}

/** Introduces the site to the relay, and keeps what the relay last said of maintenance and mail. */
export class RelayStatus implements LinkListener {
  readonly core: RelayStatusCore;
  #isIntroduced = false;
  /** The relay's time at this chip's boot. Ages then hold whatever the chip's own clock does. */
  #relayEpochMs = 0;
  // Kept as JSON, since text costs no slots.
  #maintenance = "";
  #mail = "";

  constructor(core: RelayStatusCore) {
    this.core = core;
    core.link.watch(this);
  }

  /** Milliseconds since 1970, by the relay's clock. */
  get relayNowMs(): number {
    return this.#relayEpochMs + this.core.timers.nowMs();
  }

  /** Undefined until the first link since boot. */
  mail(): MailStatus | undefined {
    return this.#mail ? JSON.parse(this.#mail) : undefined;
  }

  maintenance(): MaintenanceReport {
    const linked = this.core.link.isUp;
    const known: MaintenanceStatus | undefined = this.#maintenance
      ? JSON.parse(this.#maintenance)
      : undefined;
    const remaining_s = known ? Math.ceil((known.until - this.relayNowMs) / 1000) : 0;
    if (!known || !(remaining_s > 0))
      return { linked, active: false, until_unix: 0, remaining_s: 0, message: "" };
    return {
      linked,
      active: true,
      until_unix: Math.floor(known.until / 1000),
      remaining_s,
      message: known.message,
    };
  }

  onLinkUp(): void {
    this.#isIntroduced = false;
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    if (this.#isIntroduced) return;
    const { config, link } = this.core;
    const facts: SiteFacts = {
      title: config.site_title,
      url: siteUrl(config),
      adminUrl: `http://${config.hostname}.local/admin`,
      location: config.location,
      latitude: config.latitude,
      longitude: config.longitude,
    };
    this.#isIntroduced = link.sendEvent("site", facts);
  }

  onLinkEvent(name: string, data: unknown): void {
    if ((name !== "maintenance" && name !== "mail") || !isRecord(data) || typeof data.now !== "number")
      return;
    this.#relayEpochMs = data.now - this.core.timers.nowMs();
    if (name === "maintenance") this.#maintenance = JSON.stringify(data);
    else if (isRecord(data.mail) && isRecord(data.webhook)) {
      const before = this.mail();
      this.#mail = JSON.stringify(data);
      const after = this.mail();
      this.#logFailure("mail", before?.mail.last, after?.mail.last);
      this.#logFailure("webhook", before?.webhook.last, after?.webhook.last);
    }
  }

  #logFailure(tag: string, before?: DeliveryResult | null, after?: DeliveryResult | null): void {
    if (after && !after.pass && after.at !== before?.at)
      this.core.log.write(tag, `${after.kind}: ${after.detail}`);
  }
}
