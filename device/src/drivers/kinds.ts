import type { Entry } from "../things/file/entry.ts";
import type { Thing } from "../things/thing.ts";
import { Analog } from "./analog.ts";
import { As7341 } from "./as7341.ts";
import { Button } from "./button.ts";
import { Drive } from "./drive.ts";
import { Htu21d } from "./htu21d.ts";
import { DigitalInput } from "./input.ts";
import { Pulse } from "./pulse.ts";
import { Pwm } from "./pwm.ts";
import { Relays } from "./relays.ts";
import { Rgb } from "./rgb.ts";
import { Setting } from "./setting.ts";
import { Switch } from "./switch.ts";
import { Teleinfo } from "./teleinfo.ts";

/** A class of things. Its constructor checks the entry and opens the hardware in its safe state. */
export interface Kind {
  new (entry: Entry): Thing;
  /** Its keys in `things.json`, besides those that all kinds have. */
  readonly keys: readonly string[];
  readonly drivesPins?: boolean;
  /** There can be only one on the I²C bus. */
  readonly hasFixedAddress?: boolean;
}

export const KINDS: Readonly<Record<string, Kind>> = Object.freeze({
  switch: Switch,
  input: DigitalInput,
  analog: Analog,
  pwm: Pwm,
  pulse: Pulse,
  button: Button,
  rgb: Rgb,
  relays: Relays,
  htu21d: Htu21d,
  drive: Drive,
  as7341: As7341,
  teleinfo: Teleinfo,
  setting: Setting,
});
