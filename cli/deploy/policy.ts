import type { DeployedWorker } from "./inspect.ts";

export interface Situation {
  readonly name: string;
  readonly found: DeployedWorker | undefined;
  /** Whether this folder has deployed under this name before. */
  readonly isKnown: boolean;
  readonly mayTakeOver: boolean;
  readonly hasDeviceKey: boolean;
}

/** Why a deployment must not go ahead, and what to do instead. */
export function findObjection({
  name,
  found,
  isKnown,
  mayTakeOver,
  hasDeviceKey,
}: Situation): string | undefined {
  if (!found) return undefined;
  const otherName = "choose another name with --name";
  if (found.kind === "other")
    return `The Worker "${name}" is neither chipsite's nor HelloESP's. Delete it, or ${otherName}.`;
  if (!mayTakeOver && found.kind === "helloesp") {
    return `The Worker "${name}" is HelloESP's. Add --take-over to replace it, which cuts off HelloESP's firmware, or ${otherName}.`;
  }
  if (!mayTakeOver && !isKnown) {
    return `The Worker "${name}" was not deployed from this folder. Add --take-over to give it this folder's keys, or ${otherName}.`;
  }
  if (hasDeviceKey || !found.names.includes("HMAC_SECRET")) return undefined;
  return (
    `The Worker "${name}" has an HMAC_SECRET, so it would refuse a chip without a device_key. Put one in ` +
    `config.txt, or run: chipsite wrangler secret delete HMAC_SECRET --name ${name}`
  );
}
