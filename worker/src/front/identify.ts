import { normalizeCountry } from "#shared/messages";
import type { Visitor } from "../common/internal-headers.ts";

/** Shared by all whose address is missing or malformed, so that they are limited too. */
const UNKNOWN_ADDRESS = "0.0.0.0";
const LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"];

/** An IPv4 address as it is, and an IPv6 address as its /64, which is what one subscriber has. */
export function addressGroup(address: string): string {
  if (/^\d{1,3}(?:\.\d{1,3}){3}$/.test(address)) return address;
  const canonical = /^[\da-f:.]+$/i.test(address) && URL.parse(`http://[${address}]`)?.hostname.slice(1, -1);
  if (!canonical) return UNKNOWN_ADDRESS;
  const [before = [], after = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill("0"), ...after];
  if (groups.slice(0, 6).join(":") !== "0:0:0:0:0:ffff") return `${groups.slice(0, 4).join(":")}::/64`;
  const mapped = groups.slice(6).map((group) => Number.parseInt(group, 16));
  return mapped.flatMap((word) => [word >> 8, word & 0xff]).join(".");
}

/** Uses only what Cloudflare sets. On loopback there is no Cloudflare, and a header names the country. */
export function identify(request: Request, url: URL): Visitor {
  const { headers } = request;
  const country = LOOPBACK_HOSTS.includes(url.hostname) ? headers.get("cf-ipcountry") : request.cf?.country;
  return { address: addressGroup(headers.get("cf-connecting-ip") ?? ""), country: normalizeCountry(country) };
}
