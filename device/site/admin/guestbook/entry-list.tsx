import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { UNKNOWN_COUNTRY } from "#shared/messages";
import { Button } from "../kit/controls.tsx";
import { Badge } from "../kit/layout.tsx";
import { formatStamp } from "../kit/words.ts";
import { type Entry, moderate, VERDICTS, type Verdict } from "./moderation.ts";
import { useSteadyRows } from "./steady-rows.ts";

const STATES = [
  ["warn", "Waiting"],
  ["pass", "Approved"],
  ["none", "Denied"],
] as const;

function lookOf({ verb }: Verdict): "quiet" | "quiet risky" {
  return verb === "Delete" ? "quiet risky" : "quiet";
}

function Parent({ parent }: Pick<Entry, "parent">): VNode {
  const state = parent && STATES[parent.status];
  if (!state) return <p class="parent muted">In reply to a deleted entry</p>;
  return (
    <p class="parent muted">
      In reply to <bdi>{parent.name}</bdi>
      {parent.status !== 1 && ` (${state[1].toLowerCase()})`}: <q dir="auto">{parent.message}</q>
    </p>
  );
}

interface RowProps {
  readonly entry: Entry;
  readonly isChosen: boolean;
  readonly isSettled: boolean;
  onToggle(): void;
}

function EntryRow({ entry, isChosen, isSettled, onToggle }: RowProps): VNode {
  const [verdict, state] = STATES[entry.status];
  const notes = [formatStamp(entry.time), entry.country !== UNKNOWN_COUNTRY && entry.country];
  return (
    <li>
      <input type="checkbox" aria-label={`Select ${entry.name}`} checked={isChosen} onChange={onToggle} />
      <div>
        <p class="byline">
          <bdi>{entry.name}</bdi>
          <span class="muted">{notes.filter(Boolean).join(" · ")}</span>
          <Badge verdict={verdict}>{state}</Badge>
        </p>
        {entry.reply_to && <Parent parent={entry.parent} />}
        <p class="message" dir="auto">
          {entry.message}
        </p>
      </div>
      <div class="actions">
        {VERDICTS.filter(({ status }) => status !== entry.status).map((choice) => (
          <Button
            key={choice.verb}
            look={lookOf(choice)}
            label={`${choice.verb} ${entry.name}`}
            isDisabled={!isSettled}
            onPress={() => moderate([entry.id], choice)}
          >
            {choice.verb}
          </Button>
        ))}
      </div>
    </li>
  );
}

export function EntryList({ entries }: { entries: readonly Entry[] }): VNode {
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const { rows, isSettled } = useSteadyRows(entries);
  const ids = rows.map(({ id }) => id);
  const chosen = ids.filter((id) => ticked.includes(id));
  const isAll = chosen.length === ids.length;
  const toggle = (id: string): void =>
    setTicked((last) => (last.includes(id) ? last.filter((other) => other !== id) : [...last, id]));
  const moderateChosen = async (choice: Verdict): Promise<void> => {
    if (await moderate(chosen, choice)) setTicked([]);
  };
  return (
    <>
      <div class="toolbar batch">
        <label>
          <input
            type="checkbox"
            checked={isAll}
            indeterminate={!isAll && chosen.length > 0}
            onChange={() => setTicked(isAll ? [] : ids)}
          />
          Select all <span class="muted">{chosen.length > 0 && `${chosen.length} selected`}</span>
        </label>
        <div class="actions">
          {VERDICTS.map((choice) => (
            <Button
              key={choice.verb}
              look={lookOf(choice)}
              label={`${choice.verb} selected`}
              isDisabled={chosen.length === 0}
              onPress={() => moderateChosen(choice)}
            >
              {choice.verb}
            </Button>
          ))}
        </div>
      </div>
      <ul class="rows entries">
        {rows.map((entry) => (
          <EntryRow
            key={entry.id}
            entry={entry}
            isChosen={chosen.includes(entry.id)}
            isSettled={isSettled}
            onToggle={() => toggle(entry.id)}
          />
        ))}
      </ul>
    </>
  );
}
