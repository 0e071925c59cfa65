import { allowedSegments, SEGMENT_BYTES } from "../../src/board.ts";
import type { Conditions } from "./conditions.ts";

/** What each thing takes of the chip's C heap while it is open. */
export const HEAP_COSTS = Object.freeze({
  connection: 400,
  udpSocket: 300,
  segment: 1560,
  file: 100,
  handshake: 23_000,
});

/** One holder's part of the heap. */
export interface Holding {
  /** Replaces what it held before. */
  hold(bytes: number): void;
}

/** The C heap of one boot. `conditions.freeHeapBytes` is what is free while nothing draws on it. */
export class Heap {
  readonly #conditions: Conditions;
  #drawnBytes = 0;
  #lowestBytes = Number.POSITIVE_INFINITY;

  constructor(conditions: Conditions) {
    this.#conditions = conditions;
  }

  get freeBytes(): number {
    return Math.max(0, this.#conditions.freeHeapBytes - this.#drawnBytes);
  }

  get lowestBytes(): number {
    this.#noteLowest();
    return this.#lowestBytes;
  }

  draw(bytes = 0): Holding {
    let heldBytes = 0;
    const hold = (newBytes: number): void => {
      this.#drawnBytes += newBytes - heldBytes;
      heldBytes = newBytes;
      this.#noteLowest();
    };
    hold(bytes);
    return { hold };
  }

  #noteLowest(): void {
    this.#lowestBytes = Math.min(this.#lowestBytes, this.freeBytes);
  }
}

/** The segments that a connection has sent and its peer has not acknowledged. */
export class SendQueue {
  readonly #heap: Heap;
  readonly #isLan: boolean;
  readonly #holding: Holding;
  #segments = 0;
  /** What `roomBytes` last said holds, even if the heap has shrunk since. */
  #offeredBytes = 0;

  constructor(heap: Heap, isLan: boolean) {
    this.#heap = heap;
    this.#isLan = isLan;
    this.#holding = heap.draw();
  }

  get roomBytes(): number {
    const segments = allowedSegments(this.#heap.freeBytes, this.#isLan) - this.#segments;
    this.#offeredBytes = Math.max(0, segments) * SEGMENT_BYTES;
    return this.#offeredBytes;
  }

  /** Returns what to call once the bytes are acknowledged. */
  add(bytes: number): () => void {
    if (bytes > this.#offeredBytes && bytes > this.roomBytes)
      throw new RangeError("the socket's send buffer is full");
    this.#offeredBytes -= bytes;
    const segments = Math.ceil(bytes / SEGMENT_BYTES);
    this.#count(this.#segments + segments);
    return () => this.#count(Math.max(0, this.#segments - segments));
  }

  clear(): void {
    this.#count(0);
  }

  #count(segments: number): void {
    this.#segments = segments;
    this.#holding.hold(segments * HEAP_COSTS.segment);
  }
}
