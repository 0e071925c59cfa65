// What the board tells of itself. The workbench's page shares this file, so it imports nothing of Node's.

export type PinMode =
  "input" | "output" | "analog" | "pwm" | "pulse" | "pixels" | "serial" | "strobe" | "1-wire";

/** A condition that only some parts sense. */
export type Dial = "fanRpm" | "meterVa" | "lightLux" | "lightKelvin";

/** What a strobe's LED does after each pulse. */
export interface Flash {
  readonly delayUs: number;
  readonly lengthUs: number;
}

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
  /** Its name in `unplugged`. */
  readonly plug?: string | undefined;
  readonly dials?: readonly Dial[] | undefined;
  /** On the I²C bus. */
  readonly address?: number;
  readonly flash?: Flash | undefined;
  /** The numbers of the relays that are closed. */
  readonly relays?: readonly number[];
  readonly ledMilliamps?: number;
}
