import * as v from "valibot";
import type { Config } from "../../device/common/config/keys.ts";
import { describeMistake } from "../../device/common/things-mistakes.ts";
import { FIRMWARE_VERSION } from "../../device/common/version.ts";
import { printable } from "../core/output.ts";
import { settingsToHandOver } from "../folder/settings.ts";
import type { Chip } from "./chip.ts";

export const Info = v.object({
  firmware: v.string(),
  storage: v.string(),
  board: v.optional(v.string()),
});

export const UpdateStatus = v.object({
  version: v.string(),
  state: v.string(),
  safeMode: v.boolean(),
  last: v.nullable(v.object({ outcome: v.string(), sha256: v.string(), reason: v.string() })),
});

export const Settings = v.object({
  values: v.record(v.string(), v.unknown()),
  secrets_set: v.array(v.string()),
  restart_needed: v.boolean(),
});

const Findings = v.array(
  v.pipe(
    v.unknown(),
    v.transform((mistake) => printable(describeMistake(JSON.stringify(mistake)))),
  ),
);

/** What the chip finds wrong with its `things.json`. Older firmware gives no warnings. */
export const ThingFindings = v.object({ mistakes: Findings, warnings: v.optional(Findings, []) });

/** Undefined if the chip runs this package's firmware. */
export function describeVersionGap(firmware: string): string | undefined {
  if (firmware === FIRMWARE_VERSION) return undefined;
  return `The chip runs ${printable(firmware)}, and this is chipsite ${FIRMWARE_VERSION}.`;
}

/** The folder's settings that the chip has otherwise. Of a secret, it tells only whether it has one. */
export async function findUnsentSettings(
  chip: Chip,
  config: Config,
  configBytes: Uint8Array,
): Promise<string[]> {
  const { values, secrets_set } = await chip.read("/admin/settings", Settings);
  const keys = Object.keys(settingsToHandOver(configBytes)) as (keyof Config)[];
  return keys.filter((key) =>
    key in values ? values[key] !== config[key] : secrets_set.includes(key) !== (config[key] !== ""),
  );
}
