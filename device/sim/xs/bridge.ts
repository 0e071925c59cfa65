import { type Board, type Closable, StorageError, type TimerId } from "../../src/board.ts";
import type { CrashReason } from "../board/boot.ts";
import { type Answer, BYTES, type Call, isMarker, pack, unpack } from "./guest/envelope.ts";

/** The firmware may still ask a closed object for its size, or close it again. */
const KEPT_CLOSED_OBJECTS = 1024;
const LISTENER_METHODS = [
  "onJoined",
  "onLost",
  "onOpen",
  "onMessage",
  "onReadable",
  "onWritable",
  "onClosed",
];
const CALLS_THAT_ANSWER_ONCE = ["scan", "resolve"];

type Handler = (...args: unknown[]) => void;

export interface Guest {
  /** Hands the guest a packed `Callback`, and returns when it has dealt with it. */
  deliver(envelope: Uint8Array): void;
  crash(description: string, reason?: CrashReason): void;
}

/** Carries out a guest's calls on a `Board`, and passes the board's callbacks to it. */
export class Bridge {
  readonly #guest: Guest;
  readonly #parts: Readonly<Record<string, unknown>>;
  readonly #objects = new Map<number, unknown>();
  readonly #closedIds = new Set<number>();
  /** The guest counts its ids upward; the sockets that the board accepts count downward. */
  #lastSocketId = 0;

  constructor(board: Board, guest: Guest) {
    this.#guest = guest;
    const timers = new Map<number, TimerId>();
    const bridge = {
      crash: guest.crash,
      setTimeout: (id: number, delayMs: number): void => {
        const fire = (): void => {
          timers.delete(id);
          guest.deliver(pack({ id, args: [], isLast: true }));
        };
        timers.set(id, board.clock.setTimeout(fire, delayMs));
      },
      clearTimeout(id: number): void {
        const timer = timers.get(id);
        if (timer !== undefined) board.clock.clearTimeout(timer);
        timers.delete(id);
      },
      listen: (port: number, accept: Handler): Closable =>
        board.network.listen(port, (socket) => {
          const id = --this.#lastSocketId;
          this.#objects.set(id, socket);
          accept(id);
          return this.#listener(id, false) as never;
        }),
    };
    this.#parts = { ...board, bridge };
  }

  /** Turns a packed `Call` into a packed `Answer`. */
  answer(envelope: Uint8Array): Uint8Array {
    const [call, bytes] = unpack<Call>(envelope);
    try {
      return pack(...this.#perform(call, bytes));
    } catch (error) {
      if (error instanceof StorageError) return pack({ error: error.path, fault: error.fault });
      return pack({ error: error instanceof Error ? error.message : String(error) });
    }
  }

  #perform({ target, member, args, keepAs }: Call, bytes: Uint8Array): [Answer, Uint8Array?] {
    const object = typeof target === "string" ? this.#parts[target] : this.#objects.get(target);
    if (!object) throw new Error(`${member} on an object that was closed long ago`);
    const property: unknown = Reflect.get(object, member);
    if (!args) return [{ value: property }];
    if (typeof target === "number" && (member === "close" || member === "digest")) this.#retire(target);

    let into: Uint8Array | undefined;
    const values = args.map((arg) => {
      if (!isMarker(arg)) return arg;
      if (arg.$ === "listener") return this.#listener(arg.id, CALLS_THAT_ANSWER_ONCE.includes(member));
      if (arg.$ === "into") into = new Uint8Array(arg.length);
      return into ?? bytes;
    });
    const value: unknown = Reflect.apply(property as Handler, object, values);
    if (keepAs !== undefined) {
      if (value) this.#objects.set(keepAs, value);
      return [{}];
    }
    if (value instanceof Uint8Array) return [{ value: BYTES }, value];
    // Only what was read goes back, so the rest of the firmware's buffer keeps its bytes.
    return [
      { value },
      into?.subarray(0, value === false ? 0 : typeof value === "number" ? value : undefined),
    ];
  }

  /** Serves as a callback or as any listener, whichever the board takes it for. */
  #listener(id: number, answersOnce: boolean): Handler {
    const forward =
      (method?: string): Handler =>
      (...values) => {
        const isLast = answersOnce || method === "onClosed";
        if (isLast) this.#retire(id);
        const args = values.map((value) => (value instanceof Uint8Array ? BYTES : value));
        const bytes = values.find((value) => value instanceof Uint8Array);
        this.#guest.deliver(pack({ id, method, args, isLast }, bytes));
      };
    return Object.assign(
      forward(),
      Object.fromEntries(LISTENER_METHODS.map((name) => [name, forward(name)])),
    );
  }

  #retire(id: number): void {
    this.#closedIds.add(id);
    const [oldest = id] = this.#closedIds;
    if (this.#closedIds.size <= KEPT_CLOSED_OBJECTS) return;
    this.#closedIds.delete(oldest);
    this.#objects.delete(oldest);
  }
}
