import type { Channel } from "../../common/channels.ts";
import type { Closable } from "../board.ts";
import type { Kind } from "../things/file/kind.ts";
import type { Choice, Value } from "../things/thing.ts";
import type { SiteRoutes } from "./routes.ts";

/** What it throws or rejects with is shown in the panel, and the rest of the app runs on. */
export type Task = () => unknown;

/** A thing by its id. It stays good when `things.json` is edited. */
export interface SiteThing {
  /** Calibrated, as the pages show it. `null` while the thing is dead or missing. */
  readonly value: Value;
  /** Writes as the panel does, and throws if the thing is missing or refuses the value. */
  set(value: unknown): void;
  /** Calls `listener` with the first value, and then with each new one. A thing that dies gives `null`. */
  onChange(listener: (value: Value, before: Value) => unknown): Closable;
}

/** The sensor's channel, and the keys that an entry of `things.json` would have. */
export interface SensorOptions extends Partial<Channel> {
  readonly name?: string;
  /** Shows it to visitors. */
  readonly public?: boolean;
  /** Logs and charts it. */
  readonly log?: Choice;
  /** Puts it on the display. */
  readonly display?: Choice;
  /** How often it is read: every 2,000 ms unless given. */
  readonly everyMs?: number;
}

/** A JSON value of up to 2,048 bytes, kept on the card and in backups. */
export interface Store<State> {
  /** A copy: changing it changes nothing until it is `set`. It throws if the card has been out since boot. */
  get(): State;
  /** Safe against a power cut once it returns. If it throws, as without a card, the old value stands. */
  set(state: State): void;
}

export interface FetchOptions {
  /** `GET` unless given. */
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
}

export interface FetchResponse {
  readonly status: number;
  /** Whether the status is from 200 to 299. */
  readonly ok: boolean;
  text(): Promise<string>;
  json<Body = unknown>(): Promise<Body>;
}

/** What `app.ts` is given. Its own `get` and `post` are public, under the edge's limits. */
export interface Site extends SiteRoutes {
  /** Routes for the owner: on the LAN, behind the panel's login. `/reset` is served at `/admin/app/reset`. */
  readonly admin: SiteRoutes;

  /** A thing, a built-in reading such as `co2`, or a part such as `attic.humidity`. */
  thing(id: string): SiteThing;
  /** Makes a thing of a number that the app works out or fetches. `null` says that there is none. */
  sensor(id: string, options: SensorOptions, read: () => number | null | Promise<number | null>): SiteThing;
  /** Adds a kind that `things.json` can declare: a class that extends `Thing`, `Sensor` or `I2cSensor`. */
  kind(name: string, driver: Kind): void;

  /** The local time, such as `2026-04-20T09:05:00-0600`, or `null` until the clock is set. */
  readonly now: string | null;
  /** Runs `task` every `ms`, from 50 up. A turn is skipped while an async task's last one still runs. */
  every(ms: number, task: Task): Closable;
  /** Runs `task` once, `ms` from now. */
  after(ms: number, task: Task): Closable;
  /**
   * Runs `task` once a day: at a local time such as `"07:30"`, or at `"sunrise"` or `"sunset"`, which need
   * `latitude` and `longitude` in `config.txt` and take minutes to add, as in `"sunset-30"`. A time that the
   * clock skips is made up for, one that comes twice runs once, and a day without a sunset has no turn.
   */
  at(
    time: `${number}:${number}` | `${"sunrise" | "sunset"}${"" | `${"+" | "-"}${number}`}`,
    task: Task,
  ): Closable;

  /** `name` is up to 32 of a-z, 0-9, `_` and `-`. `initial` stands until the first `set`. */
  store<State>(name: string, initial: State): Store<State>;
  /** Tells the owner by mail and webhook. False if it was held back: a subject goes once an hour, and 8 a day. */
  alert(subject: string, text?: string): boolean;
  /** Plain HTTP to an address on the LAN. It rejects after 5 seconds, or if the answer is over 4,096 bytes. */
  fetch(url: string, options?: FetchOptions): Promise<FetchResponse>;
  /** Writes a line to the log that the panel shows. */
  log(...values: unknown[]): void;
  /** Adds a page to those that the display shows in turn. `lines` is asked at each drawing. */
  page(title: string, lines: () => readonly string[]): void;
}

/** The default export of `app.ts`. It is called once, at boot, just before the things of `things.json` start. */
export type App = (site: Site) => unknown;
