import { type LanSocket, openLanSocket, type SocketMessage } from "../../common/lan-socket.ts";
import { post, Refusal, UNREACHABLE, upload } from "../kit/api.ts";
import { SharedState } from "../kit/shared-state.ts";
import { revision } from "../kit/tasks.tsx";
import type { State } from "./model.ts";

const RETRY_MS = 3000;
const WRITE_TIMEOUT_MS = 15_000;
export const SAMPLE_SECONDS = 5;
const TRAIL_LENGTH = 120;

export interface LiveStates {
  readonly isLive: boolean;
  /** Newer than what `/admin/things` last said. */
  readonly states: ReadonlyMap<string, State>;
}

/** Writes over REST, where a write can be cancelled. Gives the new state. */
export async function postValue(id: string, value: unknown, signal: AbortSignal): Promise<State> {
  const body = new Blob([JSON.stringify({ value })]);
  try {
    return JSON.parse(await upload(`/api/things/${id}`, body, signal, () => {}));
  } catch (error) {
    throw error instanceof Refusal ? error : new Error(UNREACHABLE);
  }
}

/** The owner's WebSocket. The chip has three, so it is open only while things are on screen. */
class ThingsLink {
  readonly live = new SharedState<LiveStates>({ isLive: false, states: new Map() });
  /** The recent values of each thing, the newest last. */
  readonly trails = new Map<string, readonly (number | null)[]>();
  readonly #waiting = new Map<number, (failure?: Error) => void>();
  #socket: LanSocket | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;
  /** Rises whenever the socket is dropped, so that a ticket that comes late is not used. */
  #attempt = 0;
  #lastRef = 0;

  /** Stays connected while the tab is in view. Gives the function that ends this. */
  follow(): () => void {
    const reconnect = (): void => {
      this.#drop();
      this.trails.clear();
      if (!document.hidden) void this.#connect();
    };
    reconnect();
    document.addEventListener("visibilitychange", reconnect);
    return () => {
      document.removeEventListener("visibilitychange", reconnect);
      this.#drop();
    };
  }

  /** Without a socket, a fresh answer from `/admin/things` is the newest word. */
  yieldToPoll(): void {
    if (!this.live.value.isLive) this.live.set({ isLive: false, states: new Map() });
  }

  async write(id: string, value: unknown): Promise<void> {
    if (!this.live.value.isLive) {
      this.#merge(await postValue(id, value, AbortSignal.timeout(WRITE_TIMEOUT_MS)));
      return;
    }
    const ref = ++this.#lastRef;
    this.#socket?.send({ id, value, ref });
    const failure = await new Promise<Error | undefined>((resolve) => this.#waiting.set(ref, resolve));
    this.#waiting.delete(ref);
    if (failure) throw failure;
  }

  async #connect(): Promise<void> {
    const attempt = this.#attempt;
    const tryLater = (): void => {
      this.#drop();
      this.#retry = setTimeout(() => this.#connect(), RETRY_MS);
    };
    try {
      const { ticket } = JSON.parse(await post("/admin/things/ticket"));
      if (attempt !== this.#attempt) return;
      this.#socket = openLanSocket<State>(`/ws?ticket=${ticket}`, (message) => this.#hear(message), tryLater);
    } catch (error) {
      // Asking again with a password that has changed would lock the owner out.
      if (attempt === this.#attempt && !(error instanceof Refusal && error.status === 401)) tryLater();
    }
  }

  #drop(): void {
    this.#attempt++;
    clearTimeout(this.#retry);
    this.#socket?.close();
    this.live.set({ ...this.live.value, isLive: false });
    for (const settle of this.#waiting.values()) settle(new Error(UNREACHABLE));
  }

  #hear(message: SocketMessage<State>): void {
    if (message.type === "state") {
      // A second one means that the file has changed, and with it the declarations and mistakes.
      if (this.live.value.isLive) revision.set(revision.value + 1);
      this.live.set({ isLive: true, states: new Map(message.things.map((state) => [state.id, state])) });
    } else if (message.type === "change") this.#merge(message.thing);
    else if (message.type === "stats") this.#sample();
    else {
      const { ref, status, error = "" } = message;
      this.#waiting.get(ref)?.(status === 200 ? undefined : new Refusal(status, error));
    }
  }

  #merge(state: State): void {
    const { isLive, states } = this.live.value;
    const merged = state.parts
      ? { ...state, parts: { ...states.get(state.id)?.parts, ...state.parts } }
      : state;
    this.live.set({ isLive, states: new Map(states).set(state.id, merged) });
  }

  #sample(): void {
    for (const [id, { value }] of this.live.value.states) {
      const sample = typeof value === "number" ? value : null;
      this.trails.set(id, [...(this.trails.get(id) ?? []), sample].slice(-TRAIL_LENGTH));
    }
    this.live.set({ ...this.live.value });
  }
}

export const link = new ThingsLink();
