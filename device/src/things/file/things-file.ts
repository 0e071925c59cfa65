import { describeMistake } from "../../../common/things-mistakes.ts";
import { recoverFile } from "../../base/storage/replace.ts";
import type { MountListener } from "../../base/storage/storage.ts";
import { StorageError } from "../../board.ts";
import { BUILT_IN_KIND } from "../built-ins.ts";
import type { Registry } from "../registry.ts";
import { APP_KIND } from "../thing.ts";
import { applyListing } from "./apply.ts";
import { isId, wiringKeys } from "./declaration.ts";
import { EntryReader } from "./entry-reader.ts";
import type { Kind, Kinds } from "./kind.ts";
import { Listing } from "./listing.ts";
import { TextReader } from "./text-reader.ts";

const THINGS_PATH = "/things.json";
const MAX_FILE_BYTES = 65_536;

/** Also the step of FAT's file times. */
const CHECK_INTERVAL_MS = 2000;
const NO_FILE = "";
const READ_AGAIN = "?";
const NO_MISTAKES: readonly string[] = Object.freeze([]);

/** Keeps the running things in step with `things.json`. */
export class ThingsFile implements MountListener {
  /** Each is a `Mistake` as JSON. */
  mistakes = NO_MISTAKES;
  warnings = NO_MISTAKES;
  /** The kinds lack those that the app would add. */
  isAppStopped = false;
  readonly #registry: Registry;
  #kinds: Kinds;
  /** The size and time of the file as last read. */
  #stamp = NO_FILE;
  #fingerprint: number | undefined;
  #loading: Promise<void> | undefined;
  #isOutdated = false;
  #hasBeenRead = false;

  constructor(registry: Registry, kinds: Kinds) {
    this.#registry = registry;
    this.#kinds = kinds;
    registry.core.storage.watch(this);
    registry.core.timers.every(CHECK_INTERVAL_MS, "things", () => this.#check());
  }

  /** Whether every thing that the owner means to have is running. */
  get isWhollyApplied(): boolean {
    return this.#hasBeenRead && this.mistakes.length === 0;
  }

  /** The name of each kind, then its own keys, with spaces between them. */
  describeKinds(): string[] {
    return Object.entries(this.#kinds).map(([name, kind]) => [name, ...wiringKeys(kind)].join(" "));
  }

  /** A kind of the app's. The file is read again, as it may have been waiting for that. */
  addKind(name: string, kind: Kind): void {
    if (!isId(name))
      throw new Error("a kind's name is a letter, then up to 31 letters, digits, - and single _");
    if (Object.hasOwn(this.#kinds, name) || name === BUILT_IN_KIND || name === APP_KIND)
      throw new Error(`there is a kind ${name} already`);
    this.#kinds = { ...this.#kinds, [name]: kind };
    if (!this.#registry.core.storage.available) return;
    if (this.mistakes.length > 0) this.#fingerprint = Number.NaN;
    this.#reload();
  }

  onMounted(): void {
    recoverFile(this.#registry.core.storage.volume, THINGS_PATH);
    // A mistake may have been the card's, so the same file gets another try.
    if (this.mistakes.length > 0) this.#fingerprint = Number.NaN;
    this.#reload();
    for (const thing of this.#registry.declared) thing.onMounted?.();
  }

  /** For the admin to call with the path of whatever it has saved, renamed or removed. */
  onFileChanged(path: string): void {
    if (path.toLowerCase() === THINGS_PATH) this.#reload();
  }

  /** Runs `task` once a load in progress is over, so that whoever saved the file sees its effect. */
  whenApplied<Result>(task: () => Result | Promise<Result>): Result | Promise<Result> {
    return this.#loading ? this.#loading.then(task) : task();
  }

  #readStamp(): string {
    const info = this.#registry.core.storage.volume.stat(THINGS_PATH);
    return info && !info.isDirectory ? `${info.size} ${info.modified}` : NO_FILE;
  }

  #check(): void {
    if (!this.#registry.core.storage.available || this.#loading) return;
    try {
      if (this.#readStamp() !== this.#stamp) this.#reload();
    } catch (error) {
      // A card that has just gone is its watch's to report.
      if (!(error instanceof StorageError)) throw error;
    }
  }

  #reload(): void {
    this.#isOutdated = true;
    this.#loading ??= this.#loadUntilCurrent();
  }

  async #loadUntilCurrent(): Promise<void> {
    const { timers, log } = this.#registry.core;
    try {
      do {
        await timers.pause(0);
        this.#isOutdated = false;
        for (const _entry of this.#load()) await timers.pause(0);
      } while (this.#isOutdated);
    } catch (error) {
      log.failure("things", error);
    }
    this.#loading = undefined;
  }

  *#load(): Generator<void, void> {
    const stamp = this.#readStamp();
    const listing = new Listing(this.#kinds, this.#registry.declared);
    listing.isAppStopped = this.isAppStopped;
    let fingerprint: number | undefined;
    if (Number.parseInt(stamp, 10) > MAX_FILE_BYTES) {
      fingerprint = -1;
      listing.isBroken = true;
      listing.note({ line: 1, column: 1 }, `the file is longer than ${MAX_FILE_BYTES} bytes`);
    } else if (stamp !== NO_FILE) {
      const text = new TextReader(this.#registry.core.storage.volume, THINGS_PATH);
      yield* new EntryReader(text, listing).read();
      fingerprint = text.fingerprint;
    }
    this.#isOutdated ||= this.#readStamp() !== stamp;
    if (this.#isOutdated) return;
    const isNew = fingerprint !== this.#fingerprint;
    // A second save of the same size within FAT's two seconds leaves the same stamp.
    this.#stamp = isNew ? READ_AGAIN : stamp;
    this.#fingerprint = fingerprint;
    this.#hasBeenRead = true;
    if (isNew) this.#apply(listing);
  }

  #apply(listing: Listing): void {
    applyListing(this.#registry, listing);
    // A thing may have become private, and with it its history.
    this.#registry.core.link.withdraw("/");
    this.mistakes = listing.mistakes;
    this.warnings = listing.warnings.length > 0 ? listing.warnings : NO_MISTAKES;
    for (const mistake of this.mistakes) this.#registry.core.log.write("things", describeMistake(mistake));
  }
}
