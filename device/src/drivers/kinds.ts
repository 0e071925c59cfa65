import { defineKinds, type Kinds } from "../api.ts";
import { Aht20 } from "./aht20.ts";
import { Analog } from "./analog.ts";
import { As7341 } from "./as7341.ts";
import { Bh1750 } from "./bh1750.ts";
import { Bme280 } from "./bme280.ts";
import { Button } from "./button.ts";
import { Ccs811 } from "./ccs811.ts";
import { Drive } from "./drive.ts";
import { Ds18b20 } from "./ds18b20.ts";
import { Htu21d } from "./htu21d.ts";
import { DigitalInput } from "./input.ts";
import { Pulse } from "./pulse.ts";
import { Pwm } from "./pwm.ts";
import { Relays } from "./relays.ts";
import { Rgb } from "./rgb.ts";
import { Scd4x } from "./scd4x.ts";
import { Setting } from "./setting.ts";
import { Sht3x } from "./sht3x.ts";
import { Sht4x } from "./sht4x.ts";
import { FanStrobe } from "./strobe.ts";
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
  sht3x: Sht3x,
  sht4x: Sht4x,
  aht20: Aht20,
  scd4x: Scd4x,
  bh1750: Bh1750,
  ds18b20: Ds18b20,
  strobe: FanStrobe,
});
