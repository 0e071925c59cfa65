import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { isPrivateAddress, plainAddress } from "../../device/common/addresses.ts";
import { Failure, UsageError } from "../core/errors.ts";

export interface ChipAddress {
  /** As the owner knows it. */
  readonly name: string;
  readonly ip: string;
  readonly port: number;
}

export const FIND_THE_CHIP =
  "Check that it is on and on this network, or name the address on its display with --host.";

/** Takes a name or an address, with or without a port, or a URL pasted from a browser. */
export function parseHost(typed: string): { name: string; hostname: string; port: number } {
  const bracketed = isIP(typed) === 6 ? `[${typed}]` : typed;
  const url = URL.parse(typed.includes("://") ? typed : `http://${bracketed}`);
  if (url?.protocol !== "http:" || url.username || url.password) {
    throw new UsageError("--host must be the chip's name or address on the LAN, such as 192.168.1.50.");
  }
  return { name: url.host, hostname: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || 80) };
}

/** The admin password travels as plain text, so it must not leave the LAN. */
export function refusePublic(name: string, ip: string): void {
  if (isPrivateAddress(plainAddress(ip))) return;
  throw new Failure(
    `${name} is on the internet, and the chip is managed on its LAN only. Name it with --host.`,
  );
}

export async function findChip(typed: string): Promise<ChipAddress> {
  const { name, hostname, port } = parseHost(typed);
  // The chip has no IPv6, and a lookup that asks mDNS for both waits seconds for the second answer.
  const { address } = await lookup(hostname, { family: 4 }).catch(() => {
    throw new Failure(`The name ${hostname} leads to no chip. ${FIND_THE_CHIP}`);
  });
  refusePublic(name, address);
  return { name, ip: address, port };
}
