import type { Config } from "../../device/common/config/keys.ts";
import { parseWorkerAddress } from "../../device/common/config/worker-address.ts";

/** Where the chip links, and where visitors are sent. */
export type Addresses = Pick<Config, "worker_url" | "public_url">;

export interface Routing {
  /** The addresses that wrangler reports. */
  readonly targets: readonly string[];
  readonly domain?: string;
  /** The domain of this folder's last deployment. */
  readonly lastDomain?: string;
}

export const ZONE_RISK =
  "The zone's certificate and bot rules apply to it, and Bot Fight Mode or a challenge would cut the chip off.";

export function hostOf(url: string): string | undefined {
  return parseWorkerAddress(url)?.host;
}

export function isWorkersDev(url: string): boolean {
  return hostOf(url)?.endsWith(".workers.dev") ?? false;
}

function choosePublicUrl({ public_url }: Addresses, { domain, lastDomain }: Routing): string {
  if (domain && (domain !== lastDomain || !public_url)) return `https://${domain}`;
  // A Worker under a new name leaves the domain with the old one.
  return !domain && lastDomain && hostOf(public_url) === lastDomain ? "" : public_url;
}

function chooseWorkerUrl({ worker_url, public_url }: Addresses, routing: Routing): string {
  const { targets, domain, lastDomain } = routing;
  const host = hostOf(worker_url);
  // A deployment never leaves both on the domain while it has a choice, so that is the owner's doing.
  const isOwnersChoice = domain
    ? host === domain && domain === lastDomain && public_url !== ""
    : host !== undefined && host !== lastDomain && !isWorkersDev(worker_url);
  return isOwnersChoice ? worker_url : (hostOf(targets.find(isWorkersDev) ?? "") ?? domain ?? worker_url);
}

/** Keeps the link on workers.dev, which no zone's rules reach, and gives visitors the domain. */
export function chooseAddresses(current: Addresses, routing: Routing): Addresses {
  return { worker_url: chooseWorkerUrl(current, routing), public_url: choosePublicUrl(current, routing) };
}

/** What to tell the owner about the link, if it does not use the site's own address on workers.dev. */
export function describeLink({ worker_url, public_url }: Addresses, { targets }: Routing): string[] {
  if (isWorkersDev(worker_url)) {
    return public_url ? [`The chip links to ${worker_url}, out of reach of the zone's rules.`] : [];
  }
  const workersDev = hostOf(targets.find(isWorkersDev) ?? "");
  return [
    `The chip links to ${worker_url}, ${workersDev ? "as config.txt asks" : "as the Worker has no workers.dev address"}.`,
    ZONE_RISK,
    ...(workersDev
      ? [`To avoid that, set worker_url=${workersDev} and public_url=${public_url || worker_url}.`]
      : []),
  ];
}
