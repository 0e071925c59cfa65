import type { BodySource, IncomingBody } from "../../base/body.ts";
import type { Socket, SocketListener } from "../../board.ts";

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
  /** Names are lowercase. The transport adds `content-length`, and defaults, which an empty value leaves out. */
  readonly headers: Record<string, string>;
  body?: BodySource | undefined;
  /** Makes this a tracked request, shown on the console under this path. Never a visitor's own text. */
  page?: string;
  /** One of the standard pages, which `_headers` and the LAN's sandbox leave alone. */
  isStandard?: boolean;
  /** With status 101, on the LAN: takes the socket over once the head is sent. */
  upgrade?: (socket: Socket) => SocketListener;
}

export interface RequestHandler {
  /** Never rejects. */
  handle(request: Request): Promise<Response>;
}
