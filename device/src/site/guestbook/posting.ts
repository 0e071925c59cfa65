import { HttpError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import { randomBytes } from "../../base/crypto.ts";
import type { Work } from "../../base/work.ts";
import type { Request } from "../../net/http/message.ts";
import { APPROVED, type Draft, type Entry, ID_LENGTH, idFrom, MAX_DEPTH, PENDING } from "./entry.ts";
import { MAX_POSTERS, type PostLimiter } from "./post-limiter.ts";
import type { EntryStore } from "./store/entry-store.ts";
import type { StoredEntry } from "./store/line.ts";
import { entriesBackward } from "./store/segments.ts";

export const MAX_PENDING = 1000;
export const MAX_REPLIES = 200;
const FULL_QUEUE_RETRY_MS = 3_600_000;
/** How many of the latest entries a post is compared with, in case its answer was lost in a restart. */
const REPEAT_LOOKBACK = 5;

export type Visitor = Pick<Request, "address" | "country">;

/** A refusal that time will lift. */
export class TryLater extends HttpError {
  readonly retryAfterSeconds: number;

  constructor(reason: string, waitMs: number) {
    const minutes = Math.ceil(waitMs / 60_000);
    super(429, `${reason} Please try again in ${minutes === 1 ? "a minute" : `${minutes} minutes`}.`);
    this.retryAfterSeconds = Math.ceil(waitMs / 1000);
  }
}

function* findParent(store: EntryStore, id: string): Work<StoredEntry> {
  const parent = yield* store.find(id);
  if (parent?.status !== APPROVED) throw new HttpError(400, "The entry that this replies to is not there.");
  if (parent.depth >= MAX_DEPTH) throw new HttpError(400, "Replies go only two levels deep.");
  let replies = 0;
  for (const entry of entriesBackward(store.volume, parent.segment)) {
    if (entry?.thread === parent.thread) {
      if (entry.depth === 0) break;
      if (entry.status <= APPROVED) replies++;
    }
    yield "";
  }
  if (replies >= MAX_REPLIES) throw new HttpError(400, "This thread is full. Please start a new one.");
  return parent;
}

/** The same post among the latest `lookback` entries where it would go, unless it was denied or deleted. */
function* findRepeated(
  store: EntryStore,
  draft: Draft,
  parent: StoredEntry | undefined,
  lookback: number,
): Work<Entry | undefined> {
  let left = lookback;
  for (let segment = parent?.segment ?? store.segmentCount - 1; segment >= 0; segment--) {
    for (const entry of entriesBackward(store.volume, segment)) {
      const isSame = entry?.name === draft.name && entry.message === draft.message;
      if (isSame && entry.reply_to === draft.reply_to && entry.status <= APPROVED) return entry;
      if (--left === 0) return undefined;
      yield "";
    }
  }
  return undefined;
}

/** Applies every limit to a valid draft and stores it, unless it is there already. */
export function* acceptPost(
  core: Pick<Core, "board" | "time">,
  store: EntryStore,
  limiter: PostLimiter,
  draft: Draft,
  { address, country }: Visitor,
): Work<{ entry: Entry; isNew: boolean }> {
  const text = `${draft.reply_to}\n${draft.name}\n${draft.message}`;
  const author = limiter.authorOf(text, address);
  if (author === "same") {
    const answered = draft.reply_to ? yield* store.find(draft.reply_to) : undefined;
    const entry = yield* findRepeated(store, draft, answered, MAX_POSTERS);
    if (entry) return { entry, isNew: false };
  }
  const waitMs = limiter.waitMs(address);
  if (waitMs > 0) throw new TryLater("The guestbook takes one post an hour from each visitor.", waitMs);
  const waitForRoomMs = limiter.waitForRoomMs();
  if (waitForRoomMs > 0) throw new TryLater("The guestbook is very busy.", waitForRoomMs);
  if (store.totals.count(PENDING) >= MAX_PENDING) {
    throw new TryLater("Too many entries are waiting for approval.", FULL_QUEUE_RETRY_MS);
  }

  const parent = draft.reply_to ? yield* findParent(store, draft.reply_to) : undefined;
  const earlier = author ? undefined : yield* findRepeated(store, draft, parent, REPEAT_LOOKBACK);
  const id = idFrom(randomBytes(core.board.crypto, ID_LENGTH));
  const fields = { ...draft, id, time: core.time.stamp(), country };
  const entry = earlier?.status === PENDING ? earlier : yield* store.submit(fields, parent);
  limiter.charge(text, address);
  return { entry, isNew: entry !== earlier };
}
