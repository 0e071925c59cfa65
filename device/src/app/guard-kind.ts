import type { Kind } from "../things/file/kind.ts";
import { Sensor } from "../things/sensor.ts";
import { Thing } from "../things/thing.ts";
import type { Journal } from "./journal.ts";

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

/** The owner's driver, such that what it throws goes to the journal and leaves the other things alone. */
export function guardKind(driver: Kind, journal: Journal): Kind {
  if (!(driver?.prototype instanceof Thing)) throw new Error("a kind must extend Thing, Sensor or I2cSensor");
  if (driver.isDefault)
    throw new Error("an app's kind cannot be isDefault: name it as a reading's \"source\"");
  // A subclass, since the driver itself may be frozen in flash.
  const guarded = class extends (driver as new (...all: never[]) => object) {};
  for (const name of GUARDED) {
    const member = findMember(driver, name);
    const original = member?.get ?? member?.value;
    if (typeof original !== "function") continue;
    function call(this: Thing, ...values: unknown[]): unknown {
      try {
        const result = original.apply(this, values);
        // A generator throws only once it is read.
        return name === "parts" ? Array.from(result) : result;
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
