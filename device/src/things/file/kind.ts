import type { Channels } from "../../../common/channels.ts";
import type { Schedule } from "../sensor.ts";
import type { Thing } from "../thing.ts";
import type { Entry } from "./entry.ts";

/** A class of things. Its constructor checks the entry and opens the hardware in its safe state. */
export interface Kind extends Schedule {
  new (entry: Entry): Thing;
  /** Its keys in `things.json`, besides those that all kinds have. */
  readonly keys?: readonly string[];
  readonly channels?: Channels;
  /** One runs without an entry, and feeds the built-in readings that bear the names of its channels. */
  readonly isDefault?: boolean;
  /** For the self-test, when the part is silent. */
  readonly hint?: string;
  readonly drivesPins?: boolean;
  /** Where it can be on the I²C bus. An entry's `address` chooses, and the first is the default. */
  readonly addresses?: readonly number[];
}

/** By their names in `things.json`. */
export type Kinds = Readonly<Record<string, Kind>>;

/** Freezes what the kinds declare, which keeps it in flash. */
export function defineKinds<Named extends Kinds>(kinds: Named): Readonly<Named> {
  for (const { keys, channels, addresses } of Object.values(kinds)) {
    for (const declared of [keys, channels, addresses, ...Object.values(channels ?? {})])
      Object.freeze(declared);
  }
  return Object.freeze(kinds);
}
