import { StorageError, type StorageFault } from "../../../src/board.ts";
import { type Answer, BYTES, type Call, isMarker, pack, unpack } from "./envelope.ts";

/** xsnap's synchronous call to its host. */
declare function issueCommand(request: ArrayBuffer): ArrayBuffer;

/** The firmware's callbacks and listeners, by the id of the object that they belong to. */
export const listeners = new Map<number, unknown>();
let lastId = 0;

export function nextId(): number {
  return ++lastId;
}

function exchange(call: Call, payload?: Uint8Array): [value: unknown, bytes: Uint8Array] {
  const [answer, bytes] = unpack<Answer>(new Uint8Array(issueCommand(pack(call, payload).buffer)));
  const { error, fault } = answer;
  if (error === undefined) return [answer.value, bytes];
  throw fault ? new StorageError(fault as StorageFault, error) : new Error(error);
}

export function get<T>(target: Call["target"], member: string): T {
  return exchange({ target, member })[0] as T;
}

export function call<T>(target: Call["target"], member: string, ...args: unknown[]): T {
  const payload = args.find((arg) => arg instanceof Uint8Array);
  const marked = args.map((arg) => (arg instanceof Uint8Array ? BYTES : arg));
  const [value, bytes] = exchange({ target, member, args: marked }, payload);
  return (isMarker(value) ? bytes.slice() : value) as T;
}

/** For a call whose first argument is a buffer to fill. */
export function fill<T>(target: Call["target"], member: string, into: Uint8Array, ...args: unknown[]): T {
  const [value, bytes] = exchange({ target, member, args: [{ $: "into", length: into.length }, ...args] });
  into.set(bytes);
  return value as T;
}

/** For a call that returns an object. A listener goes last, as it does throughout `Board`. */
export function keep(target: string, member: string, args: unknown[], listener?: unknown): number {
  const id = nextId();
  exchange({ target, member, args: listener ? [...args, { $: "listener", id }] : args, keepAs: id });
  if (listener) listeners.set(id, listener);
  return id;
}

/** Any object that the board has opened. One class serves them all, at two slots an instance. */
export class Remote {
  readonly #id: number;

  constructor(id: number) {
    this.#id = id;
  }

  get size(): number {
    return get(this.#id, "size");
  }

  get writable(): number {
    return get(this.#id, "writable");
  }

  get address(): string {
    return get(this.#id, "address");
  }

  get peerAddress(): string {
    return get(this.#id, "peerAddress");
  }

  read<T>(into?: Uint8Array, ...args: unknown[]): T {
    return into ? fill(this.#id, "read", into, ...args) : call(this.#id, "read");
  }

  write<T>(...args: unknown[]): T {
    return call(this.#id, "write", ...args);
  }

  truncate(size: number): void {
    call(this.#id, "truncate", size);
  }

  next(): string | undefined {
    return call(this.#id, "next");
  }

  send(...args: unknown[]): void {
    call(this.#id, "send", ...args);
  }

  join(group: string, localAddress: string): void {
    call(this.#id, "join", group, localAddress);
  }

  fill(color: number): void {
    call(this.#id, "fill", color);
  }

  setFlash(delayUs: number, lengthUs: number): void {
    call(this.#id, "setFlash", delayUs, lengthUs);
  }

  reset(): boolean {
    return call(this.#id, "reset");
  }

  exchange(bits: number, count: number): number {
    return call(this.#id, "exchange", bits, count);
  }

  update(bytes: Uint8Array): void {
    call(this.#id, "update", bytes);
  }

  digest(): Uint8Array {
    return call(this.#id, "digest");
  }

  activate(): void {
    call(this.#id, "activate");
  }

  close(...args: unknown[]): void {
    listeners.delete(this.#id);
    call(this.#id, "close", ...args.filter((arg) => arg !== undefined));
  }
}
