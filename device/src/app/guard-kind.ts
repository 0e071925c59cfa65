import type { Entry } from "../things/file/entry.ts";
import type { Kind } from "../things/file/kind.ts";
import { Sensor } from "../things/sensor.ts";
import { type Part, Thing, type Value } from "../things/thing.ts";
import { isPromise, type Journal } from "./journal.ts";

/** What the firmware calls while it serves every thing at once, as for the stats or a row of the history. */
const GUARDED: readonly string[] = Object.freeze([
  ...["value", "channels", "parts", "exact", "naturalLabel", "isSettling", "isDegraded", "mayGainPart"],
  ...["lastingValue", "poll", "onWriterLeft", "onMounted", "makeSafe", "close"],
]);

/** The member as the driver has it. Of `Sensor`'s own, only `poll` runs any code of the driver's. */
function findMember(driver: Kind, name: string): PropertyDescriptor | undefined {
  const last = name === "poll" ? Thing.prototype : Sensor.prototype;
  for (let at = driver.prototype; at !== last && at !== Thing.prototype; at = Object.getPrototypeOf(at)) {
    const member = Object.getOwnPropertyDescriptor(at, name);
    if (member) return member;
  }
  return undefined;
}

/** One value that JSON cannot hold would take all the others out of the stats. */
function checkValue(value: unknown = null): Value {
  if (value === null || ["number", "boolean", "string"].includes(typeof value)) return value as Value;
  throw new Error(`a value is a number, a boolean, a string or null, not of type ${typeof value}`);
}

function checkResult(name: string, result: unknown): unknown {
  if (name === "value") return checkValue(result);
  if (name !== "parts") return result;
  // A generator throws only once it is read.
  return Array.from(result as Iterable<Part>, ([part, value, unit]) => [part, checkValue(value), unit]);
}

/** The owner's driver, such that what it throws goes to the journal and leaves the other things alone. */
export function guardKind(driver: Kind, journal: Journal): Kind {
  if (!(driver?.prototype instanceof Thing)) throw new Error("a kind must extend Thing, Sensor or I2cSensor");
  if (driver.isDefault)
    throw new Error("an app's kind cannot be isDefault: name it as a reading's \"source\"");
  if (driver.prototype instanceof Sensor && !driver.channels && !findMember(driver, "channels"))
    throw new Error("a sensor needs static channels, such as { temperature: CELSIUS }");

  // A subclass, since the driver itself may be frozen in flash.
  const guarded = class extends (driver as new (entry: Entry) => object) {
    constructor(entry: Entry) {
      super(entry);
      if (!Object.hasOwn(this, "value")) return;
      let value = checkValue((this as unknown as Thing).value);
      const set = (next: unknown): void => {
        value = checkValue(next);
      };
      Object.defineProperty(this, "value", { get: () => value, set });
    }
  };
  const { measure } = driver.prototype as { measure?(): unknown };
  if (measure) {
    function value(this: Thing): unknown {
      const sample = measure?.call(this);
      if (sample && !isPromise(sample)) return sample;
      throw new Error("measure() must return a sample. To wait, make it a generator, not async");
    }
    Object.defineProperty(guarded.prototype, "measure", { value });
  }
  for (const name of GUARDED) {
    const member = findMember(driver, name);
    const original = member?.get ?? member?.value;
    if (typeof original !== "function") continue;
    function call(this: Thing, ...values: unknown[]): unknown {
      try {
        return checkResult(name, original.apply(this, values));
      } catch (error) {
        journal.fail(`driver of ${this.id}`, error);
        return name === "parts" ? [] : name === "channels" ? {} : null;
      }
    }
    const replacement = member?.get ? { ...member, get: call } : { ...member, value: call };
    Object.defineProperty(guarded.prototype, name, replacement);
  }
  return guarded as Kind;
}
