/** An item of `/api/history`. */
export interface LoggedChannel {
  readonly id: string;
  readonly name: string;
  readonly unit: string;
  readonly decimals: number;
  /** Its samples are 1 and 0, so a mean is the share of the time that it was on. */
  readonly flag: boolean;
  readonly public: boolean;
}

/** `time` is where the step starts: a timestamp, a date or a period's label. */
export type Point = readonly [time: string, avg: number, min: number, max: number, samples: number];

/** What `/api/things/ID/history` gives. */
export interface Series extends LoggedChannel {
  /** The chip's time, or `unknown`. */
  readonly now: string;
  readonly points: readonly Point[];
}

export interface Extreme {
  readonly value: number;
  readonly at: string;
}

/** What `/api/things/ID/records` gives. */
export type Records = Readonly<Record<"lowest" | "highest", Extreme | null>>;

/** The channel that counts the visits since the sample before. */
export const VISITS_ID = "visitors.new";
