import { describeError } from "../../common/errors.ts";
import { fingerprint } from "../base/fingerprint.ts";
import { removeIfPresent } from "../base/storage/files.ts";
import { readReplacedJson, recoverFile, replaceFile } from "../base/storage/replace.ts";
import type { Closable } from "../board.ts";
import type { Declaration, Thing, ThingsCore } from "./thing.ts";

export const OUTPUTS_PATH = "/data/outputs.json";
const FORMAT_VERSION = 1;
const MAX_FILE_BYTES = 4096;

/** A slider's many steps become one write. */
const SETTLE_MS = 1000;
/** The card is spared: after a burst of writes, there is one in each interval. */
const BURST_WRITES = 20;
const WRITE_INTERVAL_MS = 300_000;
const RETRY_MS = 10_000;

type Saved = readonly [id: string, value: unknown, seal: number];

export function isRestored(thing: Thing): boolean {
  return thing.source.includes('"restore":true');
}

/** Ties a value to the wiring that it was saved for, so that no other load is ever started from it. */
function seal(declaration: Declaration, keys: readonly string[], value: unknown): number {
  const wiring = keys.map((key) => (key === "initial" ? value : declaration[key]));
  return fingerprint(JSON.stringify([declaration.kind, wiring]));
}

/** The declaration with the saved state as its `initial`, so that the pins never pass through another. */
export function withSavedState(
  core: ThingsCore,
  declaration: Declaration,
  keys: readonly string[],
): Declaration {
  if (!declaration.restore) return declaration;
  try {
    const file = Object(readReplacedJson(core.storage.volume, OUTPUTS_PATH, MAX_FILE_BYTES));
    const outputs: readonly Saved[] = file.version === FORMAT_VERSION ? file.outputs : [];
    const saved = outputs.find(([id]) => id === declaration.id);
    if (saved && saved[2] === seal(declaration, keys, saved[1])) return { ...declaration, initial: saved[1] };
  } catch (error) {
    core.log.write(
      "things",
      `${OUTPUTS_PATH} cannot be read, so outputs start at "initial": ${describeError(error)}`,
    );
  }
  return declaration;
}

function toSaved(thing: Thing): Saved {
  const value = thing.lastingValue?.() ?? thing.value;
  const { keys = [] } = thing.constructor as { keys?: readonly string[] };
  return [thing.id, value, seal(thing.declaration, keys, value)];
}

/** Keeps the states of the outputs that have `restore` on the card, all in one file. */
export class StateKeeper {
  readonly #host: { readonly core: ThingsCore; readonly declared: readonly Thing[] };
  #timer: Closable | undefined;
  /** Each write moves this on by an interval. It may run a burst ahead of the clock. */
  #spentUntilMs = 0;

  constructor(host: { readonly core: ThingsCore; readonly declared: readonly Thing[] }) {
    this.#host = host;
  }

  noteChange(soonestMs = SETTLE_MS): void {
    const { timers } = this.#host.core;
    const waitMs = this.#spentUntilMs - BURST_WRITES * WRITE_INTERVAL_MS - timers.nowMs();
    this.#timer ??= timers.after(Math.max(soonestMs, waitMs), "things", () => this.flush());
  }

  /** Writes a change that is waiting. */
  flush(): void {
    if (!this.#timer) return;
    this.#timer.close();
    this.#timer = undefined;
    const { storage, log } = this.#host.core;
    try {
      if (storage.available) this.#write();
      else this.noteChange(RETRY_MS);
    } catch (error) {
      log.failure("restore", error);
      this.noteChange(RETRY_MS);
    }
  }

  #write(): void {
    const { storage, timers } = this.#host.core;
    const outputs = this.#host.declared.filter(isRestored).map(toSaved);
    const content = JSON.stringify({ version: FORMAT_VERSION, outputs });
    if (this.#isOnCard(content)) return;
    this.#spentUntilMs = Math.max(this.#spentUntilMs, timers.nowMs()) + WRITE_INTERVAL_MS;
    replaceFile(storage.volume, OUTPUTS_PATH, content);
  }

  #isOnCard(content: string): boolean {
    try {
      return (
        JSON.stringify(readReplacedJson(this.#host.core.storage.volume, OUTPUTS_PATH, MAX_FILE_BYTES)) ===
        content
      );
    } catch {
      return false;
    }
  }
}

/** Otherwise an output that got `restore` back months later would start from a state of long ago. */
export function forgetStates({ storage, log }: ThingsCore): void {
  try {
    recoverFile(storage.volume, OUTPUTS_PATH);
    removeIfPresent(storage.volume, OUTPUTS_PATH);
  } catch (error) {
    log.failure("restore", error);
  }
}
