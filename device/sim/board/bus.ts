import type { I2cDevice } from "../../src/board.ts";
import { Bme280 } from "../parts/bme280.ts";
import { Ccs811 } from "../parts/ccs811.ts";
import { Ds3231 } from "../parts/ds3231.ts";
import { answersAt, type I2cPart } from "../parts/part.ts";
import { Ssd1306 } from "../parts/ssd1306.ts";
import type { Boot } from "./boot.ts";
import type { Timekeeper } from "./clock.ts";
import { type Conditions, isPowered } from "./conditions.ts";

/** The parts that every board has. `WIRING` has those that `things.json` declares. */
function createParts(conditions: Conditions, time: Timekeeper) {
  return {
    bme280: new Bme280(conditions),
    ccs811: new Ccs811(conditions, () => performance.now()),
    oled: new Ssd1306(),
    rtc: new Ds3231(() => time.sourceMs()),
  } satisfies Record<string, I2cPart>;
}

export type Parts = ReturnType<typeof createParts>;

/** The one I²C bus, which answers on whichever pins the firmware opens. */
export class Bus {
  readonly parts: Parts;
  readonly #conditions: Conditions;

  constructor(conditions: Conditions, time: Timekeeper) {
    this.#conditions = conditions;
    this.parts = createParts(conditions, time);
    // Otherwise the gases would stay out of logs and records for the first 20 minutes of every simulation.
    this.parts.ccs811.startMeasuring();
  }

  /** Makes the parts that have no power forget. */
  drain(): void {
    for (const [name, part] of Object.entries(this.parts)) {
      if (!isPowered(this.#conditions, name)) part.powerCycle();
    }
  }

  /** `declared` gives the other parts that are on the bus at that moment. */
  open(boot: Boot, address: number, declared: () => readonly I2cPart[]): I2cDevice {
    const lease = boot.hold();
    const answering = (): I2cPart | undefined =>
      Object.entries<I2cPart>(this.parts)
        .flatMap(([name, part]) => (isPowered(this.#conditions, name) ? part : []))
        .concat(declared())
        .find((part) => lease.isOpen && answersAt(part, address));
    return {
      write: (bytes) => answering()?.write(bytes) ?? false,
      read: (into) => answering()?.read(into) ?? false,
      close: () => lease.close(),
    };
  }
}
