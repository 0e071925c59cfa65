import { encodeUtf8 } from "#shared/text";
import type { Clock } from "../clock.ts";

export const MAX_VIEWERS = 1000;
export const MAX_VIEWERS_PER_ADDRESS = 100;
export const MAX_VIEWER_STALL_MS = 15_000;
const MAX_BACKLOG_BYTES = 256 * 1024;

/** Gives the first text for a new viewer, and may send that viewer more later. */
export type Greeting = (sendLater: (text: string) => void) => string;

interface Viewer {
  readonly address: string;
  readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  backlogBytes: number;
  /** When it last took something, or last had nothing to take. */
  progressAt: number;
}

/** A bounded set of open event streams that all get the same bytes. None can hold up another. */
export class Viewers {
  readonly #clock: Clock;
  readonly #viewers = new Set<Viewer>();
  readonly #countByAddress = new Map<string, number>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get count(): number {
    return this.#viewers.size;
  }

  get isFull(): boolean {
    return this.#viewers.size >= MAX_VIEWERS;
  }

  isFullFor(address: string): boolean {
    return (this.#countByAddress.get(address) ?? 0) >= MAX_VIEWERS_PER_ADDRESS;
  }

  /** `greeting` is called once the new viewer is counted, and goes to that viewer alone. */
  add(address: string, greeting: Greeting): ReadableStream<Uint8Array> {
    const { readable, writable } = new IdentityTransformStream();
    const viewer: Viewer = { address, writer: writable.getWriter(), backlogBytes: 0, progressAt: 0 };
    this.#viewers.add(viewer);
    this.#countByAddress.set(address, (this.#countByAddress.get(address) ?? 0) + 1);
    viewer.writer.closed.catch(() => this.#drop(viewer));
    const send = (text: string): void => this.#write(viewer, encodeUtf8(text), this.#clock.now());
    send(greeting(send));
    return readable;
  }

  broadcast(text: string): void {
    const bytes = encodeUtf8(text);
    const now = this.#clock.now();
    for (const viewer of this.#viewers) this.#write(viewer, bytes, now);
  }

  dropAll(): void {
    for (const viewer of this.#viewers) this.#drop(viewer);
  }

  // A failed or unfinished write is the only sure sign that a viewer has left or stalled.
  #write(viewer: Viewer, bytes: Uint8Array, now: number): void {
    if (viewer.backlogBytes === 0) viewer.progressAt = now;
    if (viewer.backlogBytes > MAX_BACKLOG_BYTES || now - viewer.progressAt >= MAX_VIEWER_STALL_MS) {
      this.#drop(viewer);
      return;
    }
    viewer.backlogBytes += bytes.length;
    viewer.writer.write(bytes).then(
      () => {
        viewer.backlogBytes -= bytes.length;
        viewer.progressAt = this.#clock.now();
      },
      () => this.#drop(viewer),
    );
  }

  #drop(viewer: Viewer): void {
    if (!this.#viewers.delete(viewer)) return;
    const others = (this.#countByAddress.get(viewer.address) ?? 1) - 1;
    if (others > 0) this.#countByAddress.set(viewer.address, others);
    else this.#countByAddress.delete(viewer.address);
    viewer.writer.abort().catch(() => {
      // The viewer's end is gone already.
    });
  }
}
