import type { RequestHead, ResponseHead } from "#shared/messages";
import { isStorable } from "../../common/cache/policy.ts";
import type { Clock } from "../../common/clock.ts";
import type { Copies } from "../cache/copies.ts";
import type { Copy } from "../cache/copy.ts";
import type { Intake } from "../cache/intake.ts";
import type { Stream } from "../link/stream.ts";
import type { LargeFile } from "./large/large-file.ts";
import { LargeFiles } from "./large/large-files.ts";
import { isVerdict } from "./large/part-fetcher.ts";
import { type Answer, Transfer, type TransferOptions } from "./transfer.ts";

const MAX_COPY_BYTES = 16 * 1024 * 1024;
const MAX_UNSIZED_COPY_BYTES = 2 * 1024 * 1024;
/** For all bodies that are on their way into the store, but for large files. The object has 128 MB. */
const MAX_ARRIVING_BYTES = 24 * 1024 * 1024;
const MAX_UNATTENDED_TRANSFERS = 2;

/** The chip's new answer, or the copy that it confirmed. */
export type Outcome = { readonly answer: Answer } | { readonly confirmed: Copy };

interface Fetch {
  readonly key: string;
  readonly transfer: Transfer;
  readonly outcome: Promise<Outcome>;
  reservedBytes: number;
  readonly intake: Intake;
  confirmed?: Copy | undefined;
}

function answerOf(file: LargeFile): Answer {
  return { head: file.head, size: file.body.size, body: file, isKept: true };
}

/** At most one `GET` for each URL is on its way to the chip, and its result goes into the store. */
export class SharedTransfers {
  readonly #link: TransferOptions["link"];
  readonly #copies: Pick<Copies, "expect" | "store">;
  readonly #clock: Clock;
  readonly #files: LargeFiles;
  readonly #joinable = new Map<string, Fetch>();
  readonly #running = new Set<Fetch>();

  constructor(link: TransferOptions["link"], copies: Copies, clock: Clock, sql: SqlStorage) {
    this.#link = link;
    this.#copies = copies;
    this.#clock = clock;
    const keep = this.#keepFile.bind(this);
    this.#files = new LargeFiles({ link, sql, clock, maxCopyBytes: MAX_COPY_BYTES, keep });
    copies.watch(this.#files);
  }

  join(key: string): Promise<Outcome> | undefined {
    const file = this.#files.findFresh(key);
    if (file) return Promise.resolve({ answer: answerOf(file) });
    const fetch = this.#joinable.get(key);
    return fetch?.intake.isCurrent ? fetch.outcome : undefined;
  }

  /** The head of a large file of which parts are held. */
  heldHead(key: string): ResponseHead | undefined {
    return this.#files.find(key)?.head;
  }

  /** `copy` is the one whose `etag` is in `head`. */
  start(head: RequestHead, copy: Copy | undefined): Promise<Outcome> {
    // A request without `accept` may be the relay's own.
    const isForBrowser = head.headers.accept?.includes("text/html") ?? !head.address;
    const intake = this.#copies.expect(head.url, copy, isForBrowser);
    const held = copy ? undefined : this.#files.find(head.url);
    const transfer = new Transfer({
      link: this.#link,
      clock: this.#clock,
      head: held ? { ...head, headers: { ...head.headers, "if-none-match": held.etag } } : head,
      keeper: {
        adopt: (response, size, stream) => this.#adopt(intake, response, size, stream),
        allowance: (response, size) => {
          fetch.confirmed = intake.receive(response);
          const allowance = this.#reserve(fetch, response, size);
          if (allowance === undefined) intake.refuse(response);
          return allowance;
        },
        mayRunUnattended: () => this.#countUnattended() <= MAX_UNATTENDED_TRANSFERS,
        keep: (response, bytes) => intake.keep(response, bytes),
        close: () => this.#close(fetch),
      },
    });
    const outcome = transfer.answer.then((answer): Outcome | Promise<Outcome> => {
      if (fetch.confirmed) return { confirmed: fetch.confirmed };
      if (held && answer.head.status === 304) {
        if (held.isWithdrawn) return this.start({ ...head, uncounted: true }, undefined);
        if (intake.isCurrent) this.#files.confirm(held, answer.head);
        return { answer: answerOf(held) };
      }
      const file = this.#files.find(head.url);
      if (file !== answer.body && isVerdict(answer.head)) file?.withdraw();
      return { answer };
    });
    const fetch: Fetch = { key: head.url, transfer, outcome, reservedBytes: 0, intake };
    this.#joinable.set(fetch.key, fetch);
    this.#running.add(fetch);
    return outcome;
  }

  #adopt(intake: Intake, head: ResponseHead, size: number, stream: Stream): Answer | undefined {
    const file = this.#files.adopt(intake.key, head, size, stream);
    if (!file) return undefined;
    intake.receive(head);
    if (intake.isCurrent) this.#files.confirm(file, head);
    return answerOf(file);
  }

  #keepFile(key: string, head: ResponseHead, bytes: Uint8Array): boolean {
    const intake = this.#copies.expect(key, undefined);
    intake.keep(head, bytes);
    intake.close();
    return this.#copies.store.find(key)?.head.headers.etag === head.headers.etag;
  }

  #reserve(fetch: Fetch, head: ResponseHead, declared: number | undefined): number | undefined {
    const size = declared ?? MAX_UNSIZED_COPY_BYTES;
    if (!isStorable(head) || size > MAX_COPY_BYTES) return undefined;
    // A body that the store turns down would stay in memory for as long as its slowest visitor.
    if (!this.#copies.store.takes(fetch.key, declared ?? 0)) return undefined;
    const reserved = [...this.#running].reduce((total, other) => total + other.reservedBytes, 0);
    if (reserved + size > MAX_ARRIVING_BYTES) return undefined;
    fetch.reservedBytes = size;
    return size;
  }

  #countUnattended(): number {
    return [...this.#running].filter(({ transfer }) => transfer.isUnattended).length;
  }

  #close(fetch: Fetch): void {
    fetch.intake.close();
    this.#running.delete(fetch);
    if (this.#joinable.get(fetch.key) === fetch) this.#joinable.delete(fetch.key);
  }
}
