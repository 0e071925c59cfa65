import { isRecord } from "#shared/json";
import {
  CELSIUS,
  type Channels,
  commandParts,
  type Entry,
  endsInChecksum,
  findParts,
  isBetween,
  type Measurement,
  type OneWire,
  type Part,
  romOf,
  type Sample,
  Sensor,
} from "../api.ts";

const CONVERT = 0x44;
const READ_SCRATCHPAD = 0xbe;
const CONVERSION_MS = 750;
const POWER_ON_C = 85;
/** Reserved byte 6 until the first conversion. After one that gives 85 °C, it is 0x10. */
const UNCONVERTED = 0x0c;
const MAX_PROBES = 8;
const SEARCH_EVERY_MS = 60_000;

type Failure = Extract<Sample, string>;
/** Ids by name. */
type Probes = Readonly<Record<string, string>>;

function isProbeId(id: string): boolean {
  return /^28[0-9a-f]{14}$/.test(id) && endsInChecksum(romOf(id));
}

function checkProbes(probes: unknown): Probes {
  if (!isRecord(probes) || !isBetween(Object.keys(probes).length, 1, MAX_PROBES)) {
    throw new Error(`"probes" must be an object of 1 to ${MAX_PROBES} ids by name`);
  }
  const checked: Record<string, string> = {};
  for (const [name, given] of Object.entries(probes)) {
    if (!/^[a-z][a-z0-9_]{0,14}$/.test(name) || name === "constructor") {
      throw new Error(`"${name}" cannot be a probe's name: use a letter, then up to 14 of a-z, 0-9 and _`);
    }
    const id = typeof given === "string" ? given.toLowerCase() : "";
    if (!isProbeId(id)) {
      throw new Error(`"probes.${name}" must be a DS18B20's id: 16 hex digits, from 28 to its checksum`);
    }
    if (Object.values(checked).includes(id)) throw new Error(`"probes" has ${id} twice`);
    checked[name] = id;
  }
  return checked;
}

function decode(scratchpad: Uint8Array): number | Failure {
  if (scratchpad.every((byte) => byte === 0xff)) return "does not answer";
  const config = scratchpad[4] ?? 0;
  // Nine zeros pass the checksum, but the configuration's low bits are always set.
  if (!endsInChecksum(scratchpad) || !(config & 1)) return "gives bad checksums";
  // A probe that was once set to fewer than 12 bits leaves the lowest undefined.
  const celsius = (new DataView(scratchpad.buffer).getInt16(0, true) & (-8 >> ((config >> 5) & 3))) / 16;
  if (celsius === POWER_ON_C && scratchpad[6] === UNCONVERTED) return "reports an error";
  return isBetween(celsius, CELSIUS.min, CELSIUS.max) ? celsius : "gives implausible values";
}

/** The DS18B20 thermometers on one pin. Those that `probes` does not name show as parts, under their ids. */
export class Ds18b20 extends Sensor {
  static readonly keys = ["pin", "probes"];
  static readonly channels = { temperature: CELSIUS };
  static readonly everyMs = 5000;
  static readonly lifetimeMs = 8000;
  readonly #wire: OneWire;
  readonly #named: Probes | undefined;
  readonly #channels: Channels = Ds18b20.channels;
  #unnamed: readonly string[] = [];
  #searchAtMs = 0;

  constructor(entry: Entry) {
    super(entry);
    const { probes } = entry.declaration;
    if (probes !== undefined) {
      this.#named = checkProbes(probes);
      this.#channels = Object.fromEntries(Object.keys(this.#named).map((name) => [name, CELSIUS]));
    }
    this.#wire = entry.hold(entry.io.openOneWire(entry.pin("output")));
  }

  override get channels(): Channels {
    return this.#channels;
  }

  override get isDead(): boolean {
    return this.value === null && this.parts().every((part) => part[1] === null);
  }

  override get naturalLabel(): string | null {
    return !this.#named && this.#unnamed.length > 1 ? "Name these probes" : null;
  }

  override mayGainPart(name: string): boolean {
    return isProbeId(name) && !Object.values(this.#named ?? {}).includes(name);
  }

  override parts(): Part[] {
    const unnamed = this.#isAlone ? [] : this.#unnamed;
    return [...super.parts(), ...unnamed.map((id): Part => [id, this.exact(id), CELSIUS.unit])];
  }

  override close(): void {
    this.#wire.close();
  }

  protected *measure(): Measurement {
    if (!commandParts(this.#wire, CONVERT)) {
      this.#searchAtMs = 0;
      return "does not answer";
    }
    yield CONVERSION_MS;
    if (this.host.core.timers.nowMs() >= this.#searchAtMs) yield* this.#search();
    const probes = { ...this.#named };
    for (const id of this.#unnamed) probes[this.#isAlone ? "temperature" : id] = id;

    const values: Record<string, number> = {};
    const failures: [name: string, why: Failure][] = [];
    for (const [name, id] of Object.entries(probes)) {
      let outcome = yield* this.#read(id);
      if (typeof outcome === "string") outcome = yield* this.#read(id);
      if (typeof outcome === "number") values[name] = outcome;
      else failures.push([name, outcome]);
      // It may have been swapped for another.
      if (outcome === "does not answer" && this.exact(name) !== null) this.#searchAtMs = 0;
    }
    if (Object.keys(values).length === 0) return failures[0]?.[1] ?? "does not answer";
    for (const [name, why] of failures) {
      if (this.exact(name) !== null) this.host.core.log.write(this.id, `${name} ${why}`);
    }
    if (this.#unnamed.some((id) => !this.#isAlone && (values[id] ?? null) !== this.exact(id)))
      this.host.touch(this);
    return values;
  }

  /** The only probe on a pin needs no name. */
  get #isAlone(): boolean {
    return !this.#named && this.#unnamed.length === 1;
  }

  *#search(): Generator<number, void, void> {
    const found = yield* findParts(this.#wire);
    if (!found) return;
    this.#searchAtMs = this.host.core.timers.nowMs() + SEARCH_EVERY_MS;
    const unnamed = found.filter((id) => this.mayGainPart(id));
    unnamed.splice(MAX_PROBES - Object.keys(this.#named ?? {}).length);
    if (unnamed.join() === this.#unnamed.join()) return;
    this.#unnamed = unnamed;
    this.host.reshape();
  }

  *#read(id: string): Generator<number, number | Failure, void> {
    yield 0;
    if (!commandParts(this.#wire, READ_SCRATCHPAD, id)) return "does not answer";
    yield 0;
    return decode(new Uint8Array(9).map(() => this.#wire.exchange(0xff, 8)));
  }
}
