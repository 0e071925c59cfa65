import { encodeUtf8 } from "#shared/text";
import { randomBytes, sha256 } from "../../base/crypto.ts";
import type { Board } from "../../board.ts";

const WINDOW_MS = 3_600_000;
export const MAX_POSTERS = 400;
const TICK_MS = 2000;
/** Twelve bits of ticks span more than two windows, which is as old as a post can get before it is dropped. */
const TICK_MASK = 0xfff;
const SALT_BYTES = 16;

/**
 * Remembers the last hour's accepted posts, oldest first, in two words each: a salted hash of the address, and
 * a hash of the text above the time. When it is full it refuses newcomers rather than forget anyone.
 */
export class PostLimiter {
  readonly #board: Pick<Board, "clock" | "crypto">;
  #posts = new Uint32Array(0);
  #salt: Uint8Array | undefined;
  #lastPostMs = 0;

  constructor(board: Pick<Board, "clock" | "crypto">) {
    this.#board = board;
  }

  /** Who has posted this very text within the hour. */
  authorOf(text: string, address: string): "same" | "other" | undefined {
    this.#forgetOld();
    const textHash = this.#hash(text) & ~TICK_MASK;
    const addressHash = this.#hash(address);
    let author: "other" | undefined;
    for (let at = 0; at < this.#posts.length; at += 2) {
      if (((this.#posts[at + 1] ?? 0) & ~TICK_MASK) !== textHash) continue;
      if (this.#posts[at] === addressHash) return "same";
      author = "other";
    }
    return author;
  }

  /** How long until this address may post again; 0 if it has not posted. */
  waitMs(address: string): number {
    this.#forgetOld();
    const addressHash = this.#hash(address);
    for (let at = 0; at < this.#posts.length; at += 2) {
      if (this.#posts[at] === addressHash) return this.#leftMs(at);
    }
    return 0;
  }

  /** How long until there is room for another address. */
  waitForRoomMs(): number {
    this.#forgetOld();
    return this.#posts.length < MAX_POSTERS * 2 ? 0 : this.#leftMs(0);
  }

  charge(text: string, address: string): void {
    this.#forgetOld();
    this.#lastPostMs = this.#board.clock.monotonicMs();
    const posts = new Uint32Array(this.#posts.length + 2);
    posts.set(this.#posts);
    posts[posts.length - 2] = this.#hash(address);
    posts[posts.length - 1] = (this.#hash(text) & ~TICK_MASK) | (this.#tick() & TICK_MASK);
    this.#posts = posts;
  }

  #tick(): number {
    return Math.floor(this.#board.clock.monotonicMs() / TICK_MS);
  }

  #leftMs(at: number): number {
    return WINDOW_MS - ((this.#tick() - (this.#posts[at + 1] ?? 0)) & TICK_MASK) * TICK_MS;
  }

  #forgetOld(): void {
    let at = this.#board.clock.monotonicMs() - this.#lastPostMs >= WINDOW_MS ? this.#posts.length : 0;
    while (at < this.#posts.length && this.#leftMs(at) <= 0) at += 2;
    if (at > 0) this.#posts = this.#posts.slice(at);
  }

  #hash(text: string): number {
    // Drawn at the first post: the chip's random numbers are only good once its radio is on.
    this.#salt ??= randomBytes(this.#board.crypto, SALT_BYTES);
    const digest = sha256(this.#board.crypto, this.#salt, encodeUtf8(text));
    return new DataView(digest.buffer, digest.byteOffset).getUint32(0);
  }
}
