import type { ResponseHead } from "#shared/messages";

/** Some bytes of a body, from `offset` on. */
export type ReadBody = (offset: number) => Uint8Array;

/** All that is known of a copy but its body. */
export interface CopyFacts {
  readonly bodyId: string;
  readonly size: number;
  readonly storedAt: number;
  head: ResponseHead;
  /** How often it had been asked for at `usedAt`, with older requests counting less. */
  reads: number;
  usedAt: number;
  /** The scripts and styles without which it is not whole. Undefined until it has been read for them. */
  needs?: readonly string[] | undefined;
}

export interface Copy extends CopyFacts {
  /** A small body is in memory, and a large one is read from SQLite piece by piece. */
  readonly body: Uint8Array | ReadBody;
  /** When the chip last sent or confirmed it. */
  checkedAt: number;
  freshUntil: number;
}
