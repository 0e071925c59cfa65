import type { Config } from "./config/keys.ts";

const MAPPED_PREFIX = "::ffff:";

/** One spelling for each peer: lowercase, without a zone, and IPv4 even where the socket maps it into IPv6. */
export function plainAddress(address: string): string {
  const bare = address.toLowerCase().replace(/%.*/, "");
  if (!bare.startsWith(MAPPED_PREFIX)) return bare;
  const rest = bare.slice(MAPPED_PREFIX.length);
  const [, high, low] = /^([\da-f]{1,4}):([\da-f]{1,4})$/.exec(rest) ?? [];
  if (!high || !low) return rest.includes(":") ? bare : rest;
  const first = Number.parseInt(high, 16);
  const second = Number.parseInt(low, 16);
  return `${first >> 8}.${first & 255}.${second >> 8}.${second & 255}`;
}

/** Whether a plain address is private, link-local or loopback. */
export function isPrivateAddress(address: string): boolean {
  if (address.includes(":")) return address === "::1" || /^f([cd][\da-f]|e[89ab])[\da-f]:/.test(address);
  return /^((10|127)\.\d+|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))\.\d+\.\d+$/.test(address);
}

/** Endings that home routers give names under, and that no outsider can register a name in. */
const HOME_DOMAIN = /\.(local|lan|home|home\.arpa|internal|localdomain|fritz\.box|speedport\.ip)$/;

/** Whether a `Host` is one that no outsider's DNS can point at the chip, or one that the owner has named. */
export function isOwnHost(host: string, config: Pick<Config, "hostname" | "admin_hosts">): boolean {
  const name = host.toLowerCase().replace(/\.?(:\d{1,5})?$/, "");
  if (name === "localhost" || /^(\d{1,3}(\.\d{1,3}){3}|\[[\da-f:.]{2,45}\])$/.test(name)) return true;
  return (
    name.replace(HOME_DOMAIN, "") === config.hostname ||
    (name !== "" && config.admin_hosts.split(",").includes(name))
  );
}
