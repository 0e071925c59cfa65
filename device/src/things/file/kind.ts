import type { Thing } from "../thing.ts";
import type { Entry } from "./entry.ts";

/** A class of things. Its constructor checks the entry and opens the hardware in its safe state. */
export interface Kind {
  new (entry: Entry): Thing;
  /** Its keys in `things.json`, besides those that all kinds have. */
  readonly keys: readonly string[];
  readonly drivesPins?: boolean;
  /** There can be only one on the I²C bus. */
  readonly hasFixedAddress?: boolean;
}

/** By their names in `things.json`. */
export type Kinds = Readonly<Record<string, Kind>>;
