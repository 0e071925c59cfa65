import type { Closable, Socket, SocketListener } from "../../board.ts";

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

export interface Request extends IncomingBody {
  readonly method: string;
  /** Percent-decoded, and free of `.`, `..` and empty segments, but for a final slash. */
  readonly path: string;
  /** Still encoded, without the `?`. Read it with `parameter`. */
  readonly query: string;
  readonly via: "lan" | "link";
  /** The LAN peer, or the visitor's IPv4 address or IPv6 /64 as the relay saw it. */
  readonly address: string;
  /** Two letters, or `??`. */
  readonly country: string;
  /** Turns true when nobody waits for the answer any more. Long work checks it. */
  readonly cancelled: boolean;
  /** `name` is lowercase. The LAN server keeps only the headers in its list. */
  header(name: string): string | undefined;
}

export interface Response {
  status: number;
  /** Names are lowercase. The transport adds `content-length`. */
  readonly headers: Record<string, string>;
  body?: BodySource | undefined;
  /** Makes this a tracked request, shown on the console under this path. Never a visitor's own text. */
  page?: string;
  /** With status 101, on the LAN: takes the socket over once the head is sent. */
  upgrade?: (socket: Socket) => SocketListener;
}

export interface RequestHandler {
  /** Never rejects. */
  handle(request: Request): Promise<Response>;
}

/** Throw this from a handler to refuse a request. The message is the body. */
export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}
