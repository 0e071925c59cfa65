import type { HeaderMap } from "#shared/messages";
import type { BodySource, IncomingBody } from "./body.ts";

export interface LinkListener {
  onLinkUp?(): void;
  /** Every five seconds while the link is up. */
  onLinkBeat?(): void;
  /** `data` comes from the relay unchecked. */
  onLinkEvent?(name: string, data: unknown): void;
}

export interface RelayReply extends IncomingBody {
  readonly status: number;
  readonly headers: HeaderMap;
  /** Ends the stream without reading the rest of its body. */
  close(): void;
}

/** What features may ask of the link to the Worker. */
export interface EdgeLink {
  /** False on a LAN-only site. */
  readonly isConfigured: boolean;
  readonly isUp: boolean;
  /** Links made since boot. */
  readonly linkCount: number;
  /** Why the last attempt or link ended, or empty. */
  readonly lastFailure: string;
  watch(listener: LinkListener): void;
  /** Returns false, having sent nothing, when the link is down or backed up. */
  sendEvent(name: string, data: unknown): boolean;
  /** Tells the edge that its copies of paths starting with `prefix` are out of date. */
  announceChange(prefix: string): void;
  /**
   * Tells the edge that its copies under `prefix`, which is percent-encoded, may hold what is no longer public.
   * It serves none of them until the chip has vouched for it. This news outlasts link drops and restarts.
   */
  withdraw(prefix: string): void;
  /** Asks one of the relay's own services, at a lower priority than visitors. Rejects if the link drops. */
  call(method: string, url: string, headers?: HeaderMap, body?: BodySource): Promise<RelayReply>;
}
