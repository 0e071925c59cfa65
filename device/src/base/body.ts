import type { Closable } from "../board.ts";

/** What `BodySource.read` returns once the body is complete. */
export const END_OF_BODY = -1;

/** A body that is pulled in pieces, so that it is never held whole. Whoever takes it closes it. */
export interface BodySource extends Closable {
  /** Undefined when it is not known beforehand. */
  readonly length: number | undefined;
  /** Returns the count written, 0 to be asked again on a later turn, or `END_OF_BODY`. Throwing aborts. */
  read(into: Uint8Array): number;
}

/** A piece is only valid during the call. Throwing ends the transfer. */
export type BodySink = (piece: Uint8Array) => void;

export interface IncomingBody {
  /** Pulls the body, once. Rejects if the sender leaves, or with whatever `sink` threw. */
  readBody(sink: BodySink): Promise<void>;
}
