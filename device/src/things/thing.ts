import type { Channels } from "../../common/channels.ts";
import type { Core } from "../base/core.ts";

export type Value = number | boolean | string | null;
export type Part = readonly [name: string, value: Value, unit?: string | undefined];
export type ThingsCore = Pick<
  Core,
  "board" | "config" | "log" | "timers" | "time" | "storage" | "lifecycle" | "link"
>;

/** Things that have a `poll` are called this often. */
export const TICK_MS = 50;

/** The kind of what `site.sensor` makes. */
export const APP_KIND = "app";

/** The longest write, by any road. */
export const MAX_WRITE_BYTES = 1024;

const NO_CHANNELS: Channels = Object.freeze({});

export interface Label {
  readonly below?: number;
  readonly is?: Value;
  readonly text: string;
}

/** All of a thing's channels, none, or the parts named. */
export type Choice = boolean | readonly string[];
/** For the thing's value, or by part. */
export type PerPart = number | Readonly<Record<string, number>>;

/** An entry of `things.json`. The keys that all kinds share have been checked. */
export interface Declaration {
  readonly id: string;
  readonly kind: string;
  readonly name?: string;
  readonly unit?: string;
  readonly public?: boolean;
  readonly labels?: readonly Label[];
  readonly log?: Choice;
  readonly display?: Choice;
  readonly scale?: PerPart;
  readonly offset?: PerPart;
  readonly restore?: boolean;
  /** Of a built-in reading: the id of the reading that feeds it. */
  readonly source?: string;
  readonly [key: string]: unknown;
}

/** Whoever writes: a request, a WebSocket or the broker. */
export interface Writer {
  readonly address: string;
  readonly cancelled: boolean;
}

/** What a thing may ask of the registry. */
export interface ThingHost {
  readonly core: ThingsCore;
  /** Grows with every change. */
  readonly revision: number;
  find(id: string): Thing | undefined;
  /** A built-in reading, calibrated and not rounded. */
  read(id: "temperature" | "humidity" | "pressure"): number | null;
  /** The thing's value or parts have changed. */
  touch(thing: Thing): void;
  /** There are other things or parts than before. */
  reshape(): void;
}

export interface ThingOrigin {
  readonly host: ThingHost;
  readonly declaration: Declaration;
  /** The declaration as compact JSON. */
  readonly source: string;
}

/** A named, typed value. It keeps its declaration as text, which takes one slot where an object takes ten. */
export abstract class Thing {
  readonly host: ThingHost;
  readonly id: string;
  source: string;
  abstract readonly value: Value;

  constructor({ host, declaration, source }: ThingOrigin) {
    this.host = host;
    this.id = declaration.id;
    this.source = source;
  }

  /** Parsed anew on each use. */
  get declaration(): Declaration {
    return JSON.parse(this.source);
  }

  /** The text is asked first, which spares parsing a private one's. */
  get isPublic(): boolean {
    return this.source.includes('"public":true') && this.declaration.public === true;
  }

  get isDead(): boolean {
    return this.value === null;
  }

  get isWritable(): boolean {
    return this.write !== undefined;
  }

  /** Its kind's, unless they depend on the entry. */
  get channels(): Channels {
    return (this.constructor as { channels?: Channels }).channels ?? NO_CHANNELS;
  }

  /** The name of the channel that `value` is on. */
  get mainChannel(): string | undefined {
    return Object.keys(this.channels)[0];
  }

  /** It has answered, and its latest sample failed. */
  get isDegraded(): boolean {
    return false;
  }

  /** While it warms up, its values are shown but not logged. */
  get isSettling(): boolean {
    return false;
  }

  /** The label, unless one of the declaration's fits. */
  get naturalLabel(): string | null {
    return null;
  }

  /** Refuses with an `HttpError` before it changes anything. Call it through `writeTo`. */
  write?(value: unknown, writer: Writer): void | Promise<void>;
  /** A kind may leave out the parts that have not changed since that revision. */
  parts?(since: number): Iterable<Part>;
  /** Whether a part of that name may come later. */
  mayGainPart?(name: string): boolean;
  /** A channel's value before rounding, where the driver keeps it. */
  exact?(name: string): number | null;
  /** What `restore` keeps, where `value` may be a passing one. */
  lastingValue?(): Value;
  /** Called every 50 ms. It must not wait. */
  poll?(tick: number): void;
  onWriterLeft?(writer: Writer): void;
  onMounted?(): void;
  /** Turns off what it drives, before a restart or when its entry goes. */
  makeSafe?(): void;
  /** Frees the hardware, after `makeSafe`. */
  close?(): void;
}
