import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withQuery } from "../kit/api.ts";
import type { SectionProps } from "../kit/chip.ts";
import { Button, onSubmit, Switch } from "../kit/controls.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { refresh } from "../kit/tasks.tsx";
import { EntryList } from "./entry-list.tsx";
import type { Entry } from "./moderation.ts";

const FILTERS = [
  ["new", "Waiting"],
  ["approved", "Approved"],
  ["denied", "Denied"],
  ["all", "All"],
] as const;

interface Listing {
  readonly entries: readonly Entry[];
  readonly hasMore: boolean;
  readonly matching: number;
  readonly counts: { readonly new: number };
}

export function Guestbook({ info }: SectionProps): VNode {
  const [view, setView] = useState({ filter: "new", q: "", page: 1 });
  const { filter, q, page } = view;
  const listing = useJson<Listing>(withQuery("/guestbook/pending", { filter, q, page: String(page) }));
  const waiting = listing.data?.counts.new;
  useEffect(() => {
    // The list may hear of an entry before the badge does.
    if (waiting !== undefined && info.data && waiting !== info.data.pending_guestbook) refresh();
  }, [waiting]);
  const isPastEnd = page > 1 && listing.data?.entries.length === 0;
  useEffect(() => {
    if (isPastEnd) setView((last) => ({ ...last, page: last.page - 1 }));
  }, [isPastEnd]);

  const nothing = q ? "No entry matches." : filter === "new" ? "Nothing waits for you." : "There are none.";
  return (
    <>
      <div class="toolbar">
        <Switch<string>
          label="Show"
          options={FILTERS}
          value={filter}
          onChoose={(next) => setView({ filter: next, q, page: 1 })}
        />
        <form class="search" onSubmit={onSubmit((fields) => setView({ filter, q: fields.q ?? "", page: 1 }))}>
          <input
            type="search"
            name="q"
            maxLength={64}
            aria-label="Name or message"
            placeholder="Name or message"
          />
          <Button>Search</Button>
        </form>
      </div>
      <Await loaded={listing}>
        {({ entries, hasMore, matching }) => (
          <>
            {entries.length > 0 ? <EntryList entries={entries} /> : <p class="notice">{nothing}</p>}
            {(hasMore || page > 1) && (
              <nav class="toolbar" aria-label="Pages">
                <Button isDisabled={page === 1} onPress={() => setView({ ...view, page: page - 1 })}>
                  Newer
                </Button>
                <span class="muted">
                  Page {page}, {matching} in all
                </span>
                <Button isDisabled={!hasMore} onPress={() => setView({ ...view, page: page + 1 })}>
                  Older
                </Button>
              </nav>
            )}
          </>
        )}
      </Await>
    </>
  );
}
