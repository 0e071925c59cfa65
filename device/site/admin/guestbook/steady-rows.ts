import { useEffect, useRef, useState } from "preact/hooks";
import type { Entry } from "./moderation.ts";

/** Longer than a double click or tap, and than a hand takes to stop. */
const SETTLE_MS = 700;

/**
 * Keeps an entry from being judged unread, as it could be if it slid under the pointer. New entries go below
 * those on screen, and after any change the rows are not `isSettled` for a moment.
 */
export function useSteadyRows(entries: readonly Entry[]): { rows: readonly Entry[]; isSettled: boolean } {
  const shown = useRef<readonly string[]>([]);
  const rows = [
    ...shown.current.flatMap((id) => entries.filter((entry) => entry.id === id)),
    ...entries.filter(({ id }) => !shown.current.includes(id)),
  ];
  shown.current = rows.map(({ id }) => id);
  // A row's status decides which buttons it has.
  const layout = rows.map(({ id, status }) => id + status).join();
  const [settled, setSettled] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setSettled(layout), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [layout]);
  return { rows, isSettled: settled === layout };
}
