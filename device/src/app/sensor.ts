import { type Channels, channel, NUMBER } from "../../common/channels.ts";
import type { SensorOptions, Site } from "../api.ts";
import { toSource } from "../things/file/declaration.ts";
import type { Kind } from "../things/file/kind.ts";
import type { Registry } from "../things/registry.ts";
import { type Measurement, type Sample, type Schedule, Sensor } from "../things/sensor.ts";
import { APP_KIND, type ThingOrigin, TICK_MS } from "../things/thing.ts";
import { isBetween, isWhole } from "../things/values.ts";
import { isPromise, type Journal } from "./journal.ts";

const MAX_SENSORS = 16;
const MAX_EVERY_MS = 86_400_000;
/** Longer than a fetch that waits its turn behind a few others. */
const READ_TIMEOUT_MS = 30_000;

type Read = Parameters<Site["sensor"]>[2];

/** A number that the app works out or fetches. */
class AppSensor extends Sensor {
  readonly #channels: Channels;
  readonly #everyMs: number;
  readonly #read: Read;
  readonly #journal: Journal;

  constructor(origin: ThingOrigin, options: SensorOptions, read: Read, journal: Journal) {
    super(origin);
    const {
      unit = "",
      decimals = NUMBER.decimals,
      min = NUMBER.min,
      max = NUMBER.max,
      everyMs = 2000,
    } = options;
    if (!isWhole(decimals, 0, 6)) throw new Error("decimals must be a whole number from 0 to 6");
    if (!isBetween(everyMs, TICK_MS, MAX_EVERY_MS))
      throw new Error(`everyMs must be from ${TICK_MS} to a day`);
    this.#channels = { value: channel(unit, decimals, min, max, options.class) };
    this.#everyMs = everyMs;
    this.#read = read;
    this.#journal = journal;
  }

  override get channels(): Channels {
    return this.#channels;
  }

  /** A value outlasts one failed read. */
  protected override get schedule(): Schedule {
    return { everyMs: this.#everyMs, lifetimeMs: 1.5 * this.#everyMs };
  }

  protected *measure(): Measurement {
    const { timers } = this.host.core;
    const deadlineMs = timers.nowMs() + READ_TIMEOUT_MS;
    let sample: Sample = "reports an error";
    const take = (value: unknown): void => {
      if (value !== null && typeof value !== "number")
        throw new Error(`it gave ${typeof value}, not a number or null`);
      sample = { value };
    };
    let pending: unknown = this.#journal
      .run(`sensor ${this.id}`, () => {
        const result = this.#read();
        return isPromise(result) ? result.then(take) : take(result);
      })
      ?.then(() => {
        pending = undefined;
      });
    while (pending) {
      if (timers.nowMs() >= deadlineMs) return "does not answer";
      yield 0;
    }
    return sample;
  }
}

/** Its options pass the checks that an entry of `things.json` does. */
export function addSensor(
  registry: Registry,
  journal: Journal,
  id: string,
  options: SensorOptions,
  read: Read,
): void {
  const { name, unit, log, display } = options;
  const fields = { id, kind: APP_KIND, name, unit: unit || undefined, public: options.public, log, display };
  const source = toSource({ [APP_KIND]: AppSensor as unknown as Kind }, fields, (problem) => {
    throw new Error(problem);
  });
  const { declared } = registry;
  if (declared.some((thing) => thing.id.toLowerCase() === id.toLowerCase()))
    throw new Error(`the id ${id} is repeated`);
  if (declared.filter((thing) => thing instanceof AppSensor).length === MAX_SENSORS)
    throw new Error(`an app may have ${MAX_SENSORS} sensors`);
  registry.add(new AppSensor({ host: registry, declaration: fields, source }, options, read, journal));
}
