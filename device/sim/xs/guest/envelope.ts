import { decodeUtf8, encodeUtf8 } from "#shared/text";

/** Stands in an argument list for what JSON cannot carry. */
export type Marker =
  | { readonly $: "bytes" }
  | { readonly $: "into"; readonly length: number }
  | { readonly $: "listener"; readonly id: number };

/** From the firmware to the board. Without `args` it reads a property. */
export interface Call {
  /** A part of `Board` by name, or an open object by id. */
  readonly target: string | number;
  readonly member: string;
  readonly args?: readonly unknown[];
  /** The result is an object, to be known by this id. */
  readonly keepAs?: number;
}

export interface Answer {
  readonly value?: unknown;
  readonly error?: string;
  /** Of a `StorageError`, whose path is then in `error`. */
  readonly fault?: string;
}

/** From the board to the firmware. Without `method` the listener is itself a function. */
export interface Callback {
  readonly id: number;
  readonly method?: string;
  readonly args: readonly unknown[];
  /** No other call to this listener will come. */
  readonly isLast: boolean;
}

export const BYTES: Marker = { $: "bytes" };

export function isMarker(value: unknown): value is Marker {
  return typeof value === "object" && value !== null && "$" in value;
}

/** JSON, a zero byte, then the one run of bytes that any call needs. Both ends use this. */
export function pack(value: Call | Answer | Callback, bytes?: Uint8Array): Uint8Array<ArrayBuffer> {
  const json = encodeUtf8(JSON.stringify(value));
  const envelope = new Uint8Array(json.length + 1 + (bytes?.length ?? 0));
  envelope.set(json);
  if (bytes) envelope.set(bytes, json.length + 1);
  return envelope;
}

export function unpack<T>(envelope: Uint8Array): [value: T, bytes: Uint8Array] {
  const end = envelope.indexOf(0);
  return [JSON.parse(decodeUtf8(envelope.subarray(0, end))), envelope.subarray(end + 1)];
}
