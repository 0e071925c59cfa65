import { describeError } from "../../common/errors.ts";
import type { Closable, SiteThing, Value, Writer } from "../api.ts";
import type { Things } from "../outputs/things.ts";
import { shownValue } from "../things/calibration.ts";
import type { Follower } from "../things/registry.ts";
import { findPart } from "../things/state.ts";
import { writeTo } from "../things/write.ts";
import type { Journal } from "./journal.ts";

/** Two listeners that keep setting each other's thing leave the chip time for its visitors. */
const CHECK_DELAY_MS = 10;
const WRITER: Writer = Object.freeze({ address: "app", cancelled: false });

type Listener = Parameters<SiteThing["onChange"]>[0];

interface Watch {
  readonly id: string;
  readonly listener: Listener;
  value: Value;
}

/** The app's way to the things. It finds each by its id at every use, since `things.json` may replace it. */
export class AppThings implements Follower {
  readonly #things: Things;
  readonly #journal: Journal;
  #watches: readonly Watch[] = [];
  #check: Closable | undefined;

  constructor(things: Things, journal: Journal) {
    this.#things = things;
    this.#journal = journal;
  }

  read(id: string): Value {
    const [thingId = "", part] = id.split(".");
    const thing = this.#things.registry.find(thingId);
    if (!thing) return null;
    return part === undefined ? shownValue(thing) : (findPart(thing, part) ?? null);
  }

  write(id: string, value: unknown): void {
    const { registry, file } = this.#things;
    const write = (): unknown => {
      try {
        return writeTo(registry.find(id), value, WRITER);
      } catch (error) {
        // As an `HttpError` it would go to the visitor, and the owner would never hear of it.
        throw new Error(`${id} cannot be set: ${describeError(error)}`);
      }
    };
    // The app starts before `things.json` is read, since that may name its kinds.
    const outcome = registry.find(id) ? write() : file.whenApplied(write);
    void this.#journal.run(`setting ${id}`, () => outcome);
  }

  watch(id: string, listener: Listener): Closable {
    const watch = { id, listener, value: null };
    if (this.#watches.length === 0) this.#things.registry.follow(this);
    this.#watches = [...this.#watches, watch];
    this.onChange();
    return {
      close: () => {
        this.#watches = this.#watches.filter((each) => each !== watch);
        if (this.#watches.length === 0) this.#things.registry.unfollow(this);
      },
    };
  }

  onChange(): void {
    this.#check ??= this.#things.registry.core.timers.after(CHECK_DELAY_MS, "app", () => {
      this.#check = undefined;
      for (const watch of this.#watches) {
        const before = watch.value;
        const value = this.read(watch.id);
        watch.value = value;
        if (Object.is(value, before) || !this.#watches.includes(watch)) continue;
        void this.#journal.run(`a change of ${watch.id}`, () => watch.listener(value, before));
      }
    });
  }
}

export class ThingHandle implements SiteThing {
  readonly #things: AppThings;
  readonly #id: string;

  constructor(things: AppThings, id: string) {
    this.#things = things;
    this.#id = `${id}`;
  }

  get value(): Value {
    return this.#things.read(this.#id);
  }

  set(value: unknown): void {
    this.#things.write(this.#id, value);
  }

  onChange(listener: Listener): Closable {
    return this.#things.watch(this.#id, listener);
  }
}
