import { isRecord } from "#shared/json";
import {
  badValue,
  type Entry,
  HttpError,
  type I2cDevice,
  NUMBER,
  type Part,
  Thing,
  type Writer,
  within,
} from "../api.ts";
import { measure, rest, SensorSilent, type Spectrum } from "./as7341-measurement.ts";
import { fullScale, OPTION_KEYS, readOptions, type SpectralOptions } from "./as7341-options.ts";

const CHANNELS = Object.freeze(["f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "clear", "nir"]);

/** A write that waits for its reading. */
interface Order {
  readonly writer: Writer;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** The AS7341 spectral sensor. Reads give the latest spectrum; only a write or its own schedule measures. */
export class As7341 extends Thing {
  static readonly keys = [...OPTION_KEYS, "every_s"];
  static readonly channels = { clear: within(NUMBER, 0, 65_535) };
  static readonly addresses = [0x39];
  readonly #device: I2cDevice;
  readonly #intervalMs: number;
  #dueAtMs = 0;
  #spectrum: Spectrum | undefined;
  #steps: Generator<void, Spectrum> | undefined;
  #order: Order | undefined;

  constructor(entry: Entry) {
    super(entry);
    const options = readOptions(entry.declaration);
    if (typeof options === "string") throw new Error(options);
    this.#intervalMs = 1000 * entry.whole("every_s", 0, 86_400, 10);
    this.#device = entry.i2c(As7341.addresses);
    // A restart in the middle of a reading leaves the LED on.
    rest(this.#device);
  }

  get value(): number | null {
    return this.#spectrum?.counts[CHANNELS.indexOf("clear")] ?? null;
  }

  override *parts(): Generator<Part, void> {
    const spectrum = this.#spectrum;
    for (const [index, name] of CHANNELS.entries()) yield [name, spectrum?.counts[index] ?? null];
    for (const key of OPTION_KEYS) yield [key, spectrum?.options[key] ?? null];
    yield ["full_scale", spectrum ? fullScale(spectrum.options) : null];
    yield ["saturated", spectrum?.isSaturated ?? false];
  }

  override write(value: unknown, writer: Writer): Promise<void> {
    const given = value === true ? {} : value;
    if (!isRecord(given) || !Object.keys(given).every((key) => OPTION_KEYS.some((known) => known === key))) {
      throw badValue(`true, or an object with any of ${OPTION_KEYS.join(", ")}`);
    }
    const options = this.#optionsWith(given);
    if (this.#steps) this.#end(new HttpError(409, "A newer reading took over."));
    this.#steps = measure(this.#device, options);
    return new Promise((resolve, reject) => {
      this.#order = { writer, resolve, reject };
    });
  }

  override poll(): void {
    if (this.#order?.writer.cancelled) this.#end(new HttpError(409, "The reading was cancelled."));
    if (!this.#steps && this.#intervalMs > 0 && this.host.core.timers.nowMs() >= this.#dueAtMs) {
      this.#steps = measure(this.#device, this.#optionsWith({ led_ma: 0 }));
    }
    try {
      const step = this.#steps?.next();
      if (step?.done) this.#conclude(step.value);
    } catch (error) {
      this.#conclude(undefined);
      if (!(error instanceof SensorSilent)) throw error;
    }
  }

  override makeSafe(): void {
    this.#end(new HttpError(409, "things.json changed during the reading."));
  }

  override close(): void {
    this.#device.close();
  }

  #optionsWith(given: object): SpectralOptions {
    const options = readOptions({ ...this.declaration, ...given });
    if (typeof options === "string") throw new HttpError(400, `${options}.`);
    return options;
  }

  #conclude(spectrum: Spectrum | undefined): void {
    const hasChanged = JSON.stringify(spectrum) !== JSON.stringify(this.#spectrum);
    this.#spectrum = spectrum;
    if (hasChanged) this.host.touch(this);
    this.#end(spectrum ? undefined : new HttpError(503, "The AS7341 does not answer."));
  }

  #end(failure: HttpError | undefined): void {
    if (failure) this.#order?.reject(failure);
    else this.#order?.resolve();
    this.#order = this.#steps = undefined;
    this.#dueAtMs = this.host.core.timers.nowMs() + this.#intervalMs;
    rest(this.#device);
  }
}
