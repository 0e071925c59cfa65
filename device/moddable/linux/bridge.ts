import Timer from "timer";
import type { Closable } from "../../src/board.ts";

const POLL_MS = 10;

/** Calls the simulated board: `call("read", handle, into, position)`. See tools/linux/board-calls.ts. */
export const call = native("xs_bridge_call") as <Result = void>(
  name: string,
  ...values: (string | number | Uint8Array)[]
) => Result;

type Handler = (value: unknown) => void;

/** What the simulated board says unasked. Each event names the handler that the call was made with. */
export class Events {
  readonly #handlers = new Map<number, Handler>();
  #lastId = 0;

  constructor(onCommand: Handler) {
    this.#handlers.set(0, onCommand);
    Timer.repeat(() => this.#poll(), POLL_MS);
  }

  add(handler: Handler): number {
    this.#handlers.set(++this.#lastId, handler);
    return this.#lastId;
  }

  remove(id: number): void {
    this.#handlers.delete(id);
  }

  #poll(): void {
    const json = call<string | undefined>("nextEvent");
    if (json === undefined) return;
    const [id, value] = JSON.parse(json) as [number, unknown];
    this.#handlers.get(id)?.(value);
  }
}

/** Something open on the simulated board. */
export class Remote implements Closable {
  readonly #handle: number;

  constructor(handle: number) {
    this.#handle = handle;
  }

  protected invoke<Result = void>(method: string, ...values: (number | Uint8Array)[]): Result {
    return call<Result>(method, this.#handle, ...values);
  }

  close(): void {
    this.invoke("close");
  }
}
