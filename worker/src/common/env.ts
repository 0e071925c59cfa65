import { RELAY_LOCATIONS } from "#shared/relay-locations";
import type { HitReport } from "./crowd.ts";
import type { SiteState } from "./live/events.ts";
import type { RateLimitEnv } from "./rate-limiter.ts";

/** What the Worker and the hubs may call on the relay, besides `fetch`. */
export interface RelayObject extends Rpc.DurableObjectBranded {
  takeHits(report: HitReport): void;
  enlistHub(id: string): void;
}

/** What the relay may call on a hub. */
export interface HubObject extends Rpc.DurableObjectBranded {
  publish(events: string, siteState: SiteState): number;
}

export interface MailEnv {
  readonly SMTP2GO_KEY?: string;
  /** One address, or several with commas between them. */
  readonly NOTIFY_EMAIL?: string;
  readonly NOTIFY_FROM?: string;
  readonly NOTIFY_WEBHOOK?: string;
}

export interface DeadManEnv {
  /** A number when it comes from `[vars]` without quotes. */
  readonly DEADMAN_HOURS?: string | number;
}

/** The Worker's bindings and secrets. */
export interface Env extends MailEnv, DeadManEnv, RateLimitEnv {
  readonly RELAY: DurableObjectNamespace<RelayObject>;
  readonly HUB: DurableObjectNamespace<HubObject>;
  readonly ASSETS?: Fetcher;
  readonly BACKUP?: R2Bucket;
  readonly WORKER_SECRET?: string;
  readonly HMAC_SECRET?: string;
  /** The owner's region, which `chipsite deploy` sets. */
  readonly RELAY_LOCATION?: string;
}

/** The one object that holds the link. The hint places a new one; one that exists stays, with its data. */
export function relayStub(env: Pick<Env, "RELAY" | "RELAY_LOCATION">): DurableObjectStub<RelayObject> {
  const locationHint = RELAY_LOCATIONS.find((location) => location === env.RELAY_LOCATION);
  return env.RELAY.getByName("main", locationHint && { locationHint });
}
