import { ProtocolError } from "#shared/frames";
import { isRecord } from "#shared/json";
import type { HeaderMap } from "#shared/messages";
import type { RelayReply } from "../../base/edge-link.ts";
import { Stream, type StreamHost } from "./stream.ts";

export function isHeaderMap(value: unknown): value is HeaderMap {
  return isRecord(value) && Object.values(value).every((field) => typeof field === "string");
}

/** A stream that the chip opened, and in time the relay's reply on it. */
export class Call extends Stream implements RelayReply {
  status = 0;
  headers: HeaderMap = {};
  readonly #resolve: (reply: RelayReply) => void;
  readonly #reject: (error: Error) => void;

  constructor(
    host: StreamHost,
    id: number,
    resolve: (reply: RelayReply) => void,
    reject: (error: Error) => void,
  ) {
    super(host, id);
    this.#resolve = resolve;
    this.#reject = reject;
  }

  receiveHead({ status, headers }: Readonly<Record<string, unknown>>): void {
    if (typeof status !== "number" || !isHeaderMap(headers)) throw new ProtocolError("bad response head");
    this.status = status;
    this.headers = headers;
    this.#resolve(this);
  }

  close(): void {
    this.reset("not wanted");
  }

  override finish(reason: string): void {
    if (this.status === 0) this.#reject(this.failure(reason));
    super.finish(reason);
  }
}
