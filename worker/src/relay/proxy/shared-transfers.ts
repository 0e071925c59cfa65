import type { RequestHead, ResponseHead } from "@chipsite/shared/messages";
import { isStorable } from "../../common/cache/policy.ts";
import type { Clock } from "../../common/clock.ts";
import type { Copies } from "../cache/copies.ts";
import type { Copy } from "../cache/copy.ts";
import type { Intake } from "../cache/intake.ts";
import { type Answer, Transfer, type TransferOptions } from "./transfer.ts";

const MAX_COPY_BYTES = 16 * 1024 * 1024;
const MAX_UNSIZED_COPY_BYTES = 2 * 1024 * 1024;
/** For all bodies that are on their way into the store. The object has 128 MB. */
const MAX_ARRIVING_BYTES = 40 * 1024 * 1024;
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

/** At most one `GET` for each URL is on its way to the chip, and its result goes into the store. */
export class SharedTransfers {
  readonly #link: TransferOptions["link"];
  readonly #copies: Pick<Copies, "expect">;
  readonly #clock: Clock;
  readonly #joinable = new Map<string, Fetch>();
  readonly #running = new Set<Fetch>();

  constructor(link: TransferOptions["link"], copies: Pick<Copies, "expect">, clock: Clock) {
    this.#link = link;
    this.#copies = copies;
    this.#clock = clock;
  }

  join(key: string): Promise<Outcome> | undefined {
    const fetch = this.#joinable.get(key);
    return fetch?.intake.isCurrent ? fetch.outcome : undefined;
  }

  /** `copy` is the one whose `etag` is in `head`. */
  start(head: RequestHead, copy: Copy | undefined): Promise<Outcome> {
    const intake = this.#copies.expect(head.url, copy);
    const transfer = new Transfer({
      link: this.#link,
      clock: this.#clock,
      head,
      keeper: {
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
    const outcome = transfer.answer.then((answer) =>
      fetch.confirmed ? { confirmed: fetch.confirmed } : { answer },
    );
    const fetch: Fetch = { key: head.url, transfer, outcome, reservedBytes: 0, intake };
    this.#joinable.set(fetch.key, fetch);
    this.#running.add(fetch);
    return outcome;
  }

  #reserve(fetch: Fetch, head: ResponseHead, size = MAX_UNSIZED_COPY_BYTES): number | undefined {
    if (!isStorable(head) || size > MAX_COPY_BYTES) return undefined;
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
