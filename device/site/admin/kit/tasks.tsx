import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { messageOf } from "./api.ts";
import { SharedState, useShared } from "./shared-state.ts";

const POLL_INTERVAL_MS = 300;

export interface Progress {
  /** `share` runs from 0 to 1. Work that gives one can be stopped, and must heed `signal`. */
  report(label: string, share?: number): void;
  readonly signal: AbortSignal;
}

interface TaskState {
  readonly phase: "idle" | "running" | "done" | "failed";
  readonly text: string;
  readonly share?: number | undefined;
  readonly stop?: () => void;
}

const IDLE: TaskState = { phase: "idle", text: "" };
const task = new SharedState(IDLE);

export const revision = new SharedState(0);

/** Has all that is on screen read again. Every task ends with this, whatever came of it. */
export function refresh(): void {
  revision.set(revision.value + 1);
}

function warnBeforeLeaving(event: Event): void {
  event.preventDefault();
}

export function useIsBusy(): boolean {
  return useShared(task).phase === "running";
}

export function dismissOutcome(): void {
  if (task.value.phase !== "running") task.set(IDLE);
}

/** Does one thing at a time, with its progress and then its outcome, which `work` returns, in the task bar. */
export async function runTask(label: string, work: (progress: Progress) => Promise<string>): Promise<void> {
  if (task.value.phase === "running") return;
  const stopper = new AbortController();
  const report = (text: string, share?: number): void =>
    task.set({ phase: "running", text, share, stop: () => stopper.abort() });
  report(label);
  addEventListener("beforeunload", warnBeforeLeaving);
  try {
    task.set({ phase: "done", text: await work({ report, signal: stopper.signal }) });
  } catch (error) {
    task.set(
      stopper.signal.aborted
        ? { phase: "done", text: "Stopped." }
        : { phase: "failed", text: messageOf(error) },
    );
  } finally {
    removeEventListener("beforeunload", warnBeforeLeaving);
    refresh();
  }
}

/** Asks until `probe` gives something. */
export async function pollUntil<Found>(
  probe: () => Promise<Found | false>,
  patienceMs = Number.POSITIVE_INFINITY,
  giveUp = "",
): Promise<Found> {
  for (const endMs = performance.now() + patienceMs; performance.now() < endMs; ) {
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));
    const found = await probe();
    if (found) return found;
  }
  throw new Error(giveUp);
}

/** Floats above the page, so that it is seen wherever the button was. */
export function TaskBar(): VNode {
  const { phase, text, share, stop } = useShared(task);
  const isRunning = phase === "running";
  const cameFrom = useRef<EventTarget | null>(null);
  // The button goes away, and would take the keyboard's place on the page with it.
  const dismiss = (): void => {
    if (cameFrom.current instanceof HTMLElement) cameFrom.current.focus({ preventScroll: true });
    dismissOutcome();
  };
  return (
    <aside class="task-bar" data-phase={phase} aria-label="Activity">
      <div>
        <p role="status">{phase === "failed" ? "" : text}</p>
        <p role="alert">{phase === "failed" ? text : ""}</p>
        {isRunning && share === undefined && <progress aria-label="Progress" />}
        {isRunning && share !== undefined && <progress aria-label="Progress" value={share} />}
      </div>
      {(isRunning ? share !== undefined : phase !== "idle") && (
        <button
          type="button"
          class="quiet"
          onFocus={({ relatedTarget }) => {
            cameFrom.current = relatedTarget;
          }}
          onClick={isRunning ? stop : dismiss}
        >
          {isRunning ? "Stop" : "Dismiss"}
        </button>
      )}
    </aside>
  );
}
