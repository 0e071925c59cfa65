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
