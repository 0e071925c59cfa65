import { setTimeout as sleep } from "node:timers/promises";
import type { Chip } from "../../cli/lan/chip.ts";
import type { ChipInfo } from "./health.ts";

const POLL_MS = 100;

export interface Options {
  readonly chip: Chip;
  /** The origin of the chip's Worker. */
  readonly site?: string;
  readonly image?: Uint8Array;
  /** The URL of the chip's MQTT broker. */
  readonly broker?: string;
  /** The one pin that may be driven. */
  readonly pin?: number;
  readonly mayReplaceBackup?: boolean;
  /** How long clients stay stalled. */
  readonly stallMs: number;
  /** How long the chip gets for anything that is waited for. */
  readonly patienceMs: number;
  readonly signal: AbortSignal;
}

export interface Context extends Options {
  /** The origin of the chip's own server. */
  readonly lan: string;
  /** As it was when the check began. */
  readonly info: ChipInfo;
  /** The names of the checks that have passed. */
  readonly passed: ReadonlySet<string>;
  /** Call it before making a change. `undo` runs when the check ends, however it ends, and may run twice. */
  afterwards(what: string, undo: () => Promise<unknown>): void;
}

export interface Check {
  readonly name: string;
  /** What it changes, as the owner is asked. Absent if it only reads. */
  readonly changes?: string;
  /** The option without which it is skipped. */
  readonly needs?: "site" | "image" | "pin";
  /** Gives what it saw. Throws `Skipped` if it cannot run, and anything else to fail. */
  run(context: Context): Promise<string>;
}

export class Skipped extends Error {}

export function ensure(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

/** Asks until the answer is truthy. */
export async function waitFor<T>(
  { patienceMs, signal }: { patienceMs: number; signal?: AbortSignal },
  what: string,
  ask: () => T | Promise<T>,
): Promise<NonNullable<Exclude<T, false>>> {
  for (const deadlineMs = performance.now() + patienceMs; ; await sleep(POLL_MS, undefined, { signal })) {
    const answer = await ask();
    if (answer) return answer as NonNullable<Exclude<T, false>>;
    ensure(performance.now() < deadlineMs, `Waited ${patienceMs / 1000} s for ${what}.`);
  }
}

/** As `Promise.all`, but nothing is still running when it fails, so that cleaning up comes last. */
export async function together<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
