import type { Flushable } from "../base/lifecycle.ts";
import type { Closable } from "../board.ts";
import {
  AIR_IDS,
  BUILT_IN_IDS,
  BuiltIn,
  type BuiltInHost,
  type BuiltInId,
  feedOf,
  isBuiltInId,
  readBuiltIn,
} from "./built-ins.ts";
import { shownValue } from "./calibration.ts";
import { type Reading, readingsOf } from "./reading.ts";
import { forgetStates, isRestored, StateKeeper } from "./restore.ts";
import { type Thing, type ThingsCore, TICK_MS, type Value } from "./thing.ts";

const BEAT_MS = 5000;
/** The tick while only the default sensors need one. */
const SLOW_TICK_MS = 250;
const NONE = Object.freeze([]);

/** Keeps up with changes by remembering one revision, so nothing queues for a follower that is slow. */
export interface Follower {
  /** Called in the middle of a change: schedule the work, do not do it. */
  onChange(): void;
  /** Every five seconds. */
  onBeat?(): void;
}

/** What exists only while somebody follows. */
interface Following {
  readonly followers: Follower[];
  readonly builtInValues: Value[];
  /** When each built-in thing, then each declared one, last changed. */
  readonly revisions: number[];
  readonly beat: Closable;
}

/** Every thing of the site, built-in and declared. */
export class Registry implements BuiltInHost, Flushable {
  readonly core: ThingsCore;
  readonly visitors: BuiltInHost["visitors"];
  declared: readonly Thing[] = NONE;
  defaults: readonly Thing[] = NONE;
  builtInEntries: readonly string[] = NONE;
  revision = 1;
  /** A follower whose revision is older than this starts over. */
  reshapedAt = 1;
  #following: Following | undefined;
  #poller: Closable;
  #keeper: StateKeeper | undefined;

  constructor(core: ThingsCore, visitors: BuiltInHost["visitors"]) {
    this.core = core;
    this.visitors = visitors;
    this.#poller = this.#startPolling();
    core.lifecycle.register(this);
  }

  /** A restart resets neither the ESP32's pins nor a shift register, so a motor would run on through it. */
  flush(isRestarting: boolean): void {
    this.#keeper?.flush();
    if (!isRestarting) return;
    // The safe states are not the ones to come back to.
    this.#keeper = undefined;
    for (const thing of this.declared) thing.makeSafe?.();
  }

  find(id: string): Thing | undefined {
    return isBuiltInId(id) ? new BuiltIn(id, this) : this.declared.find((thing) => thing.id === id);
  }

  /** The things that changed after a follower's revision, or all. */
  *list(since = 0): Generator<Thing, void> {
    // `declared` is read at each step, since a reader may pause while the file is applied and things are closed.
    for (let index = 0; index < BUILT_IN_IDS.length + this.declared.length; index++) {
      if (since > 0 && (this.#following?.revisions[index] ?? 0) <= since) continue;
      const id = BUILT_IN_IDS[index];
      yield id ? new BuiltIn(id, this) : (this.declared[index - BUILT_IN_IDS.length] as Thing);
    }
  }

  /** Every channel of every thing. With `key`, only those that are logged, or displayed. */
  *readings(key?: "log" | "display"): Generator<Reading, void> {
    for (const thing of this.list()) {
      if (key && !thing.source.includes(`"${key}":`)) continue;
      for (const reading of readingsOf(thing)) {
        if (!key || (key === "log" ? reading.isLogged : reading.isDisplayed)) yield reading;
      }
    }
  }

  /** A built-in reading's `Reading.value`, quickly. */
  read(id: BuiltInId): number | null {
    return readBuiltIn(this, id);
  }

  /** The things that the readings of the air come from, each once. */
  airSensors(): readonly Thing[] {
    if (this.builtInEntries.length === 0) return this.defaults;
    const feeders = AIR_IDS.map((id) => feedOf(this, id)?.[0]);
    return feeders.filter((thing, index): thing is Thing => !!thing && feeders.indexOf(thing) === index);
  }

  /** A thing of the app's, which stays whatever `things.json` says. */
  add(thing: Thing): void {
    this.#run([...this.declared, thing]);
    this.reshape();
  }

  replace(declared: readonly Thing[]): void {
    this.#run(declared);
    if (declared.some(isRestored)) this.#keeper ??= new StateKeeper(this);
    if (this.#keeper) this.#keeper.noteChange();
    else forgetStates(this.core);
    this.reshape();
  }

  touch(thing: Thing): void {
    const index = this.declared.indexOf(thing);
    if (index < 0) return;
    if (this.#keeper && isRestored(thing)) this.#keeper.noteChange();
    this.#changed(BUILT_IN_IDS.length + index);
  }

  reshape(): void {
    this.reshapedAt = this.revision + 1;
    this.#changed(0);
  }

  follow(follower: Follower): void {
    this.#following ??= {
      followers: [],
      builtInValues: BUILT_IN_IDS.map(() => null),
      revisions: [],
      beat: this.core.timers.every(BEAT_MS, "things", () => this.#beat()),
    };
    this.#following.followers.push(follower);
  }

  unfollow(follower: Follower): void {
    const followers = this.#following?.followers;
    if (!followers?.includes(follower)) return;
    followers.splice(followers.indexOf(follower), 1);
    if (followers.length > 0) return;
    this.#following?.beat.close();
    this.#following = undefined;
  }

  #changed(index: number): void {
    this.revision++;
    if (!this.#following) return;
    this.#following.revisions[index] = this.revision;
    for (const follower of this.#following.followers) follower.onChange();
  }

  #beat(): void {
    if (!this.#following) return;
    const { builtInValues, followers } = this.#following;
    for (const [index, id] of BUILT_IN_IDS.entries()) {
      const value = shownValue(new BuiltIn(id, this));
      if (value !== builtInValues[index]) this.#changed(index);
      builtInValues[index] = value;
    }
    for (const follower of [...followers]) follower.onBeat?.();
  }

  #run(declared: readonly Thing[]): void {
    this.declared = declared;
    this.#poller.close();
    this.#poller = this.#startPolling();
  }

  #startPolling(): Closable {
    let tick = 0;
    const tickMs = this.declared.some((thing) => thing.poll) ? TICK_MS : SLOW_TICK_MS;
    return this.core.timers.every(tickMs, "things", () => {
      tick++;
      this.#poll(this.defaults, tick);
      this.#poll(this.declared, tick);
    });
  }

  #poll(things: readonly Thing[], tick: number): void {
    for (const thing of things) {
      try {
        thing.poll?.(tick);
      } catch (error) {
        this.core.log.failure(thing.id, error);
      }
    }
  }
}
