import type { Readings } from "../../things/readings.ts";

/** All but the first two are failures, worded for the error log. */
export type Outcome =
  "fresh" | "waiting" | "does not answer" | "gives implausible values" | "reports an error";

/** A driver does a few short transfers a call and never waits for its part. */
export interface Driver {
  readonly name: string;
  /** Changes its own readings only when the outcome is `fresh`. */
  sample(readings: Readings): Outcome;
  /** Sets its own readings to null. */
  clear(readings: Readings): void;
}
