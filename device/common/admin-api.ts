import type { ConfigValue, Setting } from "./config/setting.ts";

/** One line of the self-test. */
export interface Check {
  readonly name: string;
  readonly status: "pass" | "warn" | "fail";
  readonly detail: string;
  /** What most likely helps. Empty on a pass. */
  readonly cure: string;
}

/** New firmware that has not proved healthy by then is rolled back. */
export const TRIAL_LIMIT_MS = 300_000;

export interface SettingField extends Pick<Setting, "group" | "label" | "hint" | "syntax"> {
  readonly key: string;
}

export type SettingChange = readonly [label: string, from: ConfigValue, to: ConfigValue];

export interface StoredSettings {
  /** Every setting but the secret ones. */
  readonly values: Readonly<Record<string, ConfigValue>>;
  readonly secrets_set: readonly string[];
  readonly problems: readonly string[];
  readonly restart_needed: boolean;
  /** Of the stored time zone, at present. */
  readonly utc_offset_seconds: number;
}

/** What became of the last update. It lives in flash, where the old and the new firmware both read it. */
export interface UpdateRecord {
  /** `rolled-back` is an image that failed its trial; `reverted` is the owner's going back. */
  readonly outcome: "failed" | "pending" | "confirmed" | "rolled-back" | "reverted";
  /** Of the uploaded file. Empty if that never arrived whole. */
  readonly sha256: string;
  readonly reason: string;
}

/** What `GET /admin/update` gives. */
export interface UpdateStatus {
  readonly version: string;
  readonly state: "idle" | "receiving" | "restarting" | "trial";
  readonly safeMode: boolean;
  readonly slotBytes: number;
  readonly receivedBytes: number;
  readonly trialSecondsLeft: number | null;
  readonly canRollBack: boolean;
  readonly last: UpdateRecord | null;
}
