import type { AppError } from "../../common/app-api.ts";
import { describeError } from "../../common/errors.ts";
import type { Core } from "../base/core.ts";
import type { BuiltApp } from "./built-app.ts";

const MAX_ERRORS = 8;
const MAX_MESSAGE_LENGTH = 160;
const MAX_LINE_LENGTH = 240;
/** The card is spared: after a burst of lines, it gets one in each interval. */
const BURST_LINES = 60;
const LINE_INTERVAL_MS = 10_000;

export function isPromise<Result>(value: Result | Promise<Result>): value is Promise<Result> {
  return typeof (value as Promise<Result> | undefined)?.then === "function";
}

/** Whatever was logged or thrown, as text. */
function toText(value: unknown): string {
  try {
    return typeof value === "object" && !(value instanceof Error)
      ? JSON.stringify(value)
      : describeError(value);
  } catch {
    return "[object]";
  }
}

/** What the app has thrown and logged. Every call into the app's code passes through here. */
export class Journal {
  readonly errors: AppError[] = [];
  readonly #core: Core;
  readonly #app: BuiltApp;
  /** Each line moves this on by an interval. It may run a burst ahead of the clock. */
  #spentUntilMs = 0;

  constructor(core: Core, app: BuiltApp) {
    this.#core = core;
    this.#app = app;
  }

  /** Runs the app's code, and notes what it throws or rejects with. For async code it gives a promise. */
  run(during: string, task: () => unknown): Promise<unknown> | undefined {
    try {
      const result = task();
      if (isPromise(result)) return result.then(undefined, (error) => this.fail(during, error));
    } catch (error) {
      this.fail(during, error);
    }
    return undefined;
  }

  fail(during: string, error: unknown): void {
    const place = this.#app.locate?.(error);
    const message = `${toText(error)}`.slice(0, MAX_MESSAGE_LENGTH) + (place ? ` (${place})` : "");
    const { errors } = this;
    const index = errors.findIndex((each) => each.during === during && each.message === message);
    const count = (errors[index]?.count ?? 0) + 1;
    // A throw at the start explains the others, so it stays.
    const oldest = errors[0]?.during === "start" ? 1 : 0;
    if (index >= 0 || errors.length === MAX_ERRORS) errors.splice(index >= 0 ? index : oldest, 1);
    errors.push({ during, message, count });
    // The first time, the tenth, the hundredth and so on.
    if (/^10*$/.test(`${count}`)) this.log([`${during}: ${message}${count > 1 ? `, ${count} times` : ""}`]);
  }

  log(values: readonly unknown[]): void {
    const { board, log, timers } = this.#core;
    const line = values.map(toText).join(" ").slice(0, MAX_LINE_LENGTH);
    const nowMs = timers.nowMs();
    if (this.#spentUntilMs - nowMs >= BURST_LINES * LINE_INTERVAL_MS) {
      board.system.print(`app | ${line}`);
      return;
    }
    this.#spentUntilMs = Math.max(this.#spentUntilMs, nowMs) + LINE_INTERVAL_MS;
    log.write("app", line);
  }
}
