import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { describeSkip, type SnapshotSummary } from "#shared/backup-manifest";
import { count } from "../../common/format.ts";
import { withQuery } from "../kit/api.ts";
import { Button } from "../kit/controls.tsx";
import { Scroller } from "../kit/layout.tsx";
import { Await, type Loaded, useJson } from "../kit/loading.tsx";
import { formatBytes } from "../kit/words.ts";
import { nameSnapshot } from "./names.ts";
import { restoreSnapshot } from "./restore.ts";

const MAX_SHOWN_FILES = 200;

interface SnapshotFile {
  readonly path: string;
  readonly size: number;
  readonly skipped?: string;
}

function SnapshotFiles({ date }: { date: string }): VNode {
  const listing = useJson<{ files: SnapshotFile[] }>(withQuery("/admin/snapshots/files", { date }));
  const [search, setSearch] = useState("");
  const show = ({ files }: { files: SnapshotFile[] }): VNode => {
    const matches = files.filter(({ path }) => path.toLowerCase().includes(search.toLowerCase()));
    matches.sort((a, b) => Number(!a.skipped) - Number(!b.skipped));
    return (
      <Scroller label={`Files of ${date}`}>
        <ul class="rows spread">
          {matches.slice(0, MAX_SHOWN_FILES).map(({ path, size, skipped }) => (
            <li key={path}>
              <p>
                {path}{" "}
                <span class="muted">
                  {skipped ? `not saved: ${describeSkip(skipped)}` : formatBytes(size)}
                </span>
              </p>
              <Button
                label={`Restore ${path}`}
                isDisabled={!!skipped}
                onPress={() => restoreSnapshot(date, path)}
              >
                Restore
              </Button>
            </li>
          ))}
          {matches.length === 0 && <li>No file matches.</li>}
          {matches.length > MAX_SHOWN_FILES && (
            <li>{matches.length - MAX_SHOWN_FILES} more: search to find them.</li>
          )}
        </ul>
      </Scroller>
    );
  };
  return (
    <div class="snapshot-files">
      <input
        type="search"
        aria-label="Find a file"
        placeholder="Find a file"
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
      <Await loaded={listing}>{show}</Await>
    </div>
  );
}

export type SnapshotList = Loaded<{ snapshots: SnapshotSummary[] }>;

export function Snapshots({ listing }: { listing: SnapshotList }): VNode {
  const [openDate, setOpenDate] = useState("");
  const row = ({ date, files, bytes }: SnapshotSummary): VNode => (
    <li key={date}>
      <p>
        {nameSnapshot(date)}{" "}
        <span class="muted">
          · {count(files, "file")}, {formatBytes(bytes)}
        </span>
      </p>
      <div class="actions">
        <Button onPress={() => setOpenDate(date === openDate ? "" : date)}>
          {date === openDate ? "Hide files" : "Show files"}
        </Button>
        <Button look="quiet risky" label={`Restore all of ${date}`} onPress={() => restoreSnapshot(date)}>
          Restore all
        </Button>
      </div>
      {date === openDate && <SnapshotFiles date={date} />}
    </li>
  );
  return (
    <Await loaded={listing}>
      {({ snapshots }) =>
        snapshots.length === 0 ? (
          <p class="notice">There is no snapshot yet.</p>
        ) : (
          <ul class="rows spread stacked">{snapshots.map(row)}</ul>
        )
      }
    </Await>
  );
}
