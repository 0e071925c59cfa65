import type { ResponseHead } from "#shared/messages";
import { freshForMs, isStorable } from "../../../common/cache/policy.ts";
import type { Clock } from "../../../common/clock.ts";
import type { Holder } from "../../cache/copies.ts";
import { SMALL_ANSWER_BYTES } from "../../link/admission.ts";
import type { Stream } from "../../link/stream.ts";
import { LargeFile, type LargeFileOptions } from "./large-file.ts";
import { PagePool } from "./page-pool.ts";
import { SparseBody } from "./sparse-body.ts";

const MAX_IDLE_FILES = 256;

export interface LargeFilesOptions {
  readonly link: LargeFileOptions["link"];
  readonly sql: SqlStorage;
  readonly clock: Clock;
  /** The longest body that `keep` takes. */
  readonly maxCopyBytes: number;
  /** Offers the store a whole file, of which no change has been announced. Returns whether it took it. */
  keep(key: string, head: ResponseHead, body: Uint8Array): boolean;
}

/** The `etag` of a response that can be fetched in parts. A range counts plain bytes, so not a gzipped one. */
function versionOf(head: ResponseHead): string | undefined {
  const { etag, "accept-ranges": unit, "content-encoding": encoding } = head.headers;
  return isStorable(head) && unit === "bytes" && !encoding && etag?.startsWith('"') ? etag : undefined;
}

/** The large files of which the relay holds parts: one version of each URL. */
export class LargeFiles implements Holder {
  readonly #options: LargeFilesOptions;
  readonly #pool: PagePool;
  /** Least recently confirmed first. */
  readonly #files = new Map<string, LargeFile>();

  constructor(options: LargeFilesOptions) {
    this.#options = options;
    this.#pool = new PagePool(options.sql, options.clock);
  }

  find(key: string): LargeFile | undefined {
    return this.#files.get(key);
  }

  findFresh(key: string): LargeFile | undefined {
    const file = this.#files.get(key);
    return file && this.#options.clock.now() < file.freshUntil ? file : undefined;
  }

  /** Takes over the stream, if its answer is a large file. That is in doubt until it is confirmed. */
  adopt(key: string, head: ResponseHead, size: number, stream: Stream): LargeFile | undefined {
    const etag = size > SMALL_ANSWER_BYTES ? versionOf(head) : undefined;
    if (!etag) return undefined;
    let file = this.#files.get(key);
    if (file?.etag !== etag || file.body.size !== size) {
      file?.withdraw();
      this.#makeRoom();
      const body = new SparseBody(this.#pool, size);
      const { link } = this.#options;
      file = new LargeFile({ link, key, etag, head, body, onChange: (changed) => this.#settle(changed) });
      file.doubt();
      this.#files.set(key, file);
    }
    file.adopt(stream);
    return file;
  }

  /** For a file that the chip has just named, with `head`'s headers. */
  confirm(file: LargeFile, { headers }: ResponseHead): void {
    if (file.isWithdrawn) return;
    file.head = { ...file.head, headers: { ...file.head.headers, ...headers } };
    file.confirm(this.#options.clock.now() + freshForMs(file.head.headers));
    this.#files.delete(file.key);
    this.#files.set(file.key, file);
  }

  doubt(covers: (key: string) => boolean): void {
    for (const [key, file] of this.#files) if (covers(key)) file.doubt();
  }

  clear(): void {
    for (const file of this.#files.values()) file.withdraw();
  }

  #settle(file: LargeFile): void {
    const { key, body } = file;
    if (file.isWithdrawn) {
      if (this.#files.get(key) === file) this.#files.delete(key);
      return;
    }
    const { maxCopyBytes, keep } = this.#options;
    if (file.isKept === undefined && !file.isInDoubt && body.size <= maxCopyBytes && body.isComplete) {
      file.isKept = false;
      try {
        file.isKept = keep(key, file.head, body.join());
      } catch (error) {
        console.warn("A large file could not be kept", error);
      }
    }
    if (file.isKept && !file.hasReaders) file.withdraw();
  }

  #makeRoom(): void {
    const idle = [...this.#files.values()].filter((file) => !file.hasReaders);
    for (const file of idle.slice(0, Math.max(0, idle.length - MAX_IDLE_FILES))) file.withdraw();
  }
}
