import { isRecord } from "#shared/json";
import type { Extreme } from "../../../common/history-api.ts";
import { type Fields, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";
import type { HistoryFormat } from "./format.ts";

const RECORDS_PATH = "/data/records.json";

export interface Records {
  /** By the format's names. One that starts with `lowest` is broken by a lower value. */
  readonly extremes: Record<string, Extreme | null>;
  /** HelloESP's energy figures, which are served as they came. */
  readonly energy: Record<string, number>;
}

function isExtreme(value: unknown): boolean {
  return value === null || (isRecord(value) && Number.isFinite(value.value) && typeof value.at === "string");
}

function loadRecords(store: Store, { recordNames }: HistoryFormat): Records {
  const isValid = (state: Fields): boolean =>
    isRecord(state.energy) && recordNames.every((name) => isExtreme(state[name]));
  const saved = loadState<Records["extremes"] & Pick<Records, "energy">>(store, RECORDS_PATH, isValid);
  const extremes = Object.fromEntries(recordNames.map((name) => [name, saved?.[name] ?? null]));
  return { extremes, energy: saved?.energy ?? {} };
}

/** Takes `value` if it beats the record. A tie leaves the earlier one standing. */
export function offerRecord({ extremes }: Records, name: string, value: number | null, at: string): void {
  const standing = extremes[name]?.value;
  if (value === null) return;
  if (standing === undefined || (name.startsWith("lowest") ? value < standing : value > standing)) {
    extremes[name] = { value, at };
  }
}

/** Writes only if `change` broke a record. */
export function updateRecords(store: Store, format: HistoryFormat, change: (records: Records) => void): void {
  const records = loadRecords(store, format);
  const before = JSON.stringify(records);
  change(records);
  if (JSON.stringify(records) !== before)
    saveState(store, RECORDS_PATH, { ...records.extremes, energy: records.energy });
}

/** What `/records.json` gives. The busiest day is kept with the visitor counts, and joins the others here. */
export function reportRecords(store: Store, format: HistoryFormat, busiestDay: Extreme | undefined): Fields {
  const records = loadRecords(store, format);
  if (busiestDay) offerRecord(records, format.busiestDayRecord, busiestDay.value, busiestDay.at);
  return { ...records.extremes, ...records.energy };
}
