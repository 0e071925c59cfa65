import type { listDeclarations } from "../../src/firmware.ts";
import { Aht20 } from "../parts/aht20.ts";
import { As7341 } from "../parts/as7341.ts";
import { Bh1750 } from "../parts/bh1750.ts";
import { Bme280 } from "../parts/bme280.ts";
import { Ccs811 } from "../parts/ccs811.ts";
import { Ds18b20, probeId } from "../parts/ds18b20.ts";
import { Htu21d } from "../parts/htu21d.ts";
import { Mcp9808 } from "../parts/mcp9808.ts";
import type { I2cPart } from "../parts/part.ts";
import { Scd4x } from "../parts/scd4x.ts";
import { ShiftRegisters } from "../parts/shift-registers.ts";
import { Sht3x, Sht4x } from "../parts/sht.ts";
import { TeleinfoMeter } from "../parts/teleinfo-meter.ts";
import { type Conditions, PLUGS } from "./conditions.ts";
import type { Pin, Pins } from "./pins.ts";
import type { Attachment, Dial } from "./reports.ts";

const FRAME_INTERVAL_MS = 1000;
/** Each probe on a pin is this much warmer than the one before, so that they can be told apart. */
const PROBE_STEP_C = 5;

export type Declaration = ReturnType<typeof listDeclarations>[number];

/** Where a part is fitted. */
export interface Place {
  /** Follows the file while the part stays. */
  readonly declaration: Declaration;
  readonly conditions: Conditions;
  readonly pins: Pins;
}

/** A part that has been wired up. */
export interface Fitted {
  readonly i2c?: I2cPart;
  readonly probes?: readonly Ds18b20[];
  /** A pin has left 0. */
  onRise?(role: string): void;
  /** Lets that stretch of time pass. */
  run?(fromMs: number, toMs: number): void;
  report?(): Partial<Attachment>;
}

interface Wiring {
  /** Its name in `unplugged`, if it can be. */
  readonly plug?: string;
  /** The conditions that the workbench shows beside it. Those of the air have a panel of their own. */
  readonly dials?: readonly Dial[];
  fit(place: Place): Fitted;
}

/** Its pins by role. A single pin has the role `pin`. */
export function pinsOf({ pin, pins }: Declaration): Record<string, number> {
  const given = Object.entries(typeof pins === "object" ? { ...pins } : { pin });
  return Object.fromEntries(given.filter((pair): pair is [string, number] => typeof pair[1] === "number"));
}

function pinAt({ declaration, pins }: Place, role: string): Pin | undefined {
  return pins.get(pinsOf(declaration)[role] ?? -1);
}

const nowMs = (): number => performance.now();

function atAddress({ declaration }: Place, part: I2cPart, report?: () => Partial<Attachment>): Fitted {
  const address = Number(declaration.address ?? part.address);
  return { i2c: Object.assign(part, { address }), report: () => ({ address, ...report?.() }) };
}

function onBus(Part: new (conditions: Conditions, nowMs: () => number) => I2cPart): Wiring["fit"] {
  return (place) => atAddress(place, new Part(place.conditions, nowMs));
}

function fitSpectrometer(place: Place): Fitted {
  const part = new As7341(place.conditions, nowMs);
  return atAddress(place, part, () => ({ ledMilliamps: part.ledMilliamps }));
}

function fitProbes({ declaration: { probes }, conditions }: Place): Fitted {
  const ids = probes ? Object.values(probes).map(String) : [probeId(1)];
  return {
    probes: ids.map(
      (id, index) => new Ds18b20(id, () => conditions.temperatureC + PROBE_STEP_C * index, nowMs),
    ),
  };
}

function fitFan(place: Place, role: string): Fitted {
  let pulses = 0;
  return {
    run(fromMs, toMs) {
      const pin = pinAt(place, role);
      pulses +=
        (place.conditions.fanRpm * Number(place.declaration.per_revolution ?? 2) * (toMs - fromMs)) / 60_000;
      if (pin?.mode === "pulse") pin.rises += Math.floor(pulses);
      pulses %= 1;
    },
    report: () => ({ flash: pinAt(place, "led")?.flash }),
  };
}

function fitMeter(place: Place): Fitted {
  const meter = new TeleinfoMeter();
  return {
    run(fromMs, toMs) {
      if (Math.floor(toMs / FRAME_INTERVAL_MS) === Math.floor(fromMs / FRAME_INTERVAL_MS)) return;
      const mode = place.declaration.mode === "standard" ? "standard" : "historic";
      pinAt(place, "pin")?.onSerial?.(meter.nextFrame(mode, place.conditions.meterVa, FRAME_INTERVAL_MS));
    },
  };
}

function fitRelays(place: Place): Fitted {
  const registers = new ShiftRegisters();
  return {
    onRise(role) {
      if (role === "clock") registers.clock(pinAt(place, "data")?.level ?? 0);
      if (role === "latch") registers.latch();
    },
    report() {
      const { declaration, conditions } = place;
      // The pull-up on /OE holds the outputs off until the chip drives it.
      const isHeldOff = "enable" in pinsOf(declaration) && pinAt(place, "enable")?.driven !== 0;
      const length = conditions.power && !isHeldOff ? Math.min(16, Number(declaration.count ?? 16)) : 0;
      const isClosed = (number: number): boolean =>
        Boolean((registers.bits >> (number - 1)) & 1) !== (declaration.invert === true);
      return { relays: Array.from({ length }, (_, bit) => bit + 1).filter(isClosed) };
    },
  };
}

/** The simulated part of each kind. A kind that is not here has only its pins. */
export const WIRING: Readonly<Record<string, Wiring>> = {
  bme280: { plug: "bme280", fit: (place) => atAddress(place, new Bme280(place.conditions)) },
  ccs811: { plug: "ccs811", fit: onBus(Ccs811) },
  htu21d: { plug: "htu21d", fit: onBus(Htu21d) },
  sht3x: { plug: "sht3x", fit: onBus(Sht3x) },
  sht4x: { plug: "sht4x", fit: onBus(Sht4x) },
  aht20: { plug: "aht20", fit: onBus(Aht20) },
  scd4x: { plug: "scd4x", fit: onBus(Scd4x) },
  mcp9808: { plug: "mcp9808", fit: onBus(Mcp9808) },
  bh1750: { plug: "bh1750", dials: ["lightLux"], fit: onBus(Bh1750) },
  as7341: { plug: "as7341", dials: ["lightLux", "lightKelvin"], fit: fitSpectrometer },
  ds18b20: { plug: "ds18b20", fit: fitProbes },
  pulse: { dials: ["fanRpm"], fit: (place) => fitFan(place, "pin") },
  strobe: { dials: ["fanRpm"], fit: (place) => fitFan(place, "tach") },
  teleinfo: { plug: "meter", dials: ["meterVa"], fit: fitMeter },
  relays: { fit: fitRelays },
};

export const ALL_PLUGS = [...new Set([...PLUGS, ...Object.values(WIRING).flatMap(({ plug }) => plug ?? [])])];
