// What the board tells of itself. The workbench's page shares this file, so it imports nothing of Node's.

export type PinMode = "input" | "output" | "analog" | "pwm" | "pulse" | "pixels" | "serial";

export interface Traffic {
  bytesRead: number;
  bytesWritten: number;
  writes: number;
}

/** The simulated part of one thing in the card's `things.json`. */
export interface Attachment {
  readonly id: string;
  readonly kind: string;
  readonly name: string;
  readonly pins: Readonly<Record<string, number>>;
  readonly isInverted: boolean;
  /** The numbers of the relays that are closed. */
  readonly relays?: readonly number[];
  readonly ledMilliamps?: number;
}
