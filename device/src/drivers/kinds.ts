import { defineKinds, type Kinds } from "../api.ts";
import { Analog } from "./analog.ts";
import { As7341 } from "./as7341.ts";
import { Bme280 } from "./bme280.ts";
import { Button } from "./button.ts";
import { Ccs811 } from "./ccs811.ts";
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

export const KINDS: Kinds = defineKinds({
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
  bme280: Bme280,
  ccs811: Ccs811,
});
