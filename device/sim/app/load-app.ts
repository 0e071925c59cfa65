// Both engines use this, so it needs nothing of Node's.
import * as api from "../../src/api.ts";
import type { Board, Clock } from "../../src/board.ts";
import type { BuiltApp } from "../../src/firmware.ts";

export const SCRIPT_NAME = "chipsite-app.js";

/** A computer does in this time what would outlast the chip's watchdog. */
export const MAX_TURN_MS = 1000;
const STEPS_PER_CHECK = 16;
/** So that one stall of the computer is not taken for a loop. */
const MIN_STEPS_IN_A_LOOP = 8 * STEPS_PER_CHECK;
/** The chip's stack has 512 slots, and no call takes fewer than 8. */
const MAX_DEPTH = 64;
/** A look at the stack is slow, so a long turn gets them at its start only. */
const MAX_STEPS_WITH_A_LOOK = 32 * STEPS_PER_CHECK;

type OnPattern = (made: unknown) => unknown;
/** Gives a function that makes a pattern call `onHang` where it would backtrack without end. */
export type BoundPatterns = (onHang: () => void) => OnPattern;

export interface LoadableApp {
  readonly hash: string;
  readonly words: string;
  readonly places: readonly string[];
  /** Gives the bundle's function. Its loops and functions call `step` with their line, its patterns pass `onPattern`. */
  prepare(step: AtLine, onPattern: OnPattern): (api: (name: string) => unknown, site: api.Site) => unknown;
}

/** The first of the bundle's `lines` that the owner wrote, or else the first in a package. */
function placeOf(places: readonly string[], lines: readonly number[]): string | undefined {
  const known = lines.flatMap((line) => places[line - 1] || []);
  return known.find((place) => !place.includes("node_modules/")) ?? known[0];
}

function linesOf(error: unknown): number[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return stack
    .split(`${SCRIPT_NAME}:`)
    .slice(1)
    .map((rest) => Number.parseInt(rest, 10));
}

/** The bundle's line in each call that is under way, innermost first. */
function listCallers(): number[] {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", 4 * MAX_DEPTH);
  const lines = linesOf(new Error());
  Reflect.set(Error, "stackTraceLimit", limit);
  return lines;
}

type AtLine = (line: number) => void;

/** Stands in for the watchdog. A timer fires only between turns, so this also sees a loop that awaits. */
function watchTurns(clock: Clock, onHang: AtLine, onDeep: AtLine): AtLine {
  let steps = 0;
  let startMs = 0;
  let hasHung = false;
  let wasDeep = false;
  return (line) => {
    if (!hasHung && ++steps % STEPS_PER_CHECK === 0) {
      if (steps === STEPS_PER_CHECK) {
        startMs = Date.now();
        clock.setTimeout(() => (steps = 0), 0);
      }
      if (!wasDeep && steps > MAX_DEPTH && steps <= MAX_STEPS_WITH_A_LOOK) {
        wasDeep = listCallers().length > MAX_DEPTH;
        if (wasDeep) onDeep(line);
      }
      hasHung = steps >= MIN_STEPS_IN_A_LOOP && Date.now() - startMs > MAX_TURN_MS;
      if (hasHung) onHang(line);
    }
    // At every step from now on, so that no `catch` in the app keeps it going.
    if (hasHung) throw new Error("the chip has been reset");
  };
}

/** The chip prints a rejection that nobody handles, and runs on. With an app, so does the simulator. */
export function describeRejection(app: BuiltApp, error: unknown): string {
  const place = app.locate?.(error);
  return `unhandled rejection: ${String(error)}${place ? ` (${place})` : ""}`;
}

/** `hang` must reset the chip, as its watchdog would. */
export function loadApp(
  app: LoadableApp,
  board: Board,
  hang: (description: string) => void,
  boundPatterns?: BoundPatterns,
): BuiltApp {
  const place = (line: number): string => placeOf(app.places, [line, ...listCallers()]) ?? "an unknown line";
  const step = watchTurns(
    board.clock,
    (line) => hang(`An endless loop at ${place(line)} kept the chip busy, so its watchdog reset it.`),
    (line) =>
      board.system.print(
        `The calls at ${place(line)} go over ${MAX_DEPTH} deep. That overflows a real chip's stack, which restarts it.`,
      ),
  );
  const onPattern =
    boundPatterns?.(() => hang(`A pattern at ${place(0)} backtracked until the chip's watchdog reset it.`)) ??
    ((made) => made);
  return {
    hash: app.hash,
    words: app.words,
    setup: (site) => app.prepare(step, onPattern)((name) => Reflect.get(api, name), site),
    locate: (error) => placeOf(app.places, linesOf(error)),
  };
}
