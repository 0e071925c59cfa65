import { isRecord } from "@chipsite/shared/json";
import { type Fields, loadState, type Store, saveState } from "../../base/card-format/state-file.ts";

const RECORDS_PATH = "/data/records.json";

export interface Feat {
  readonly value: number;
  readonly at: string;
}

export const RECORD_NAMES = Object.freeze([
  "highest_co2",
  "highest_temp_f",
  "lowest_temp_f",
  "most_visitors_day",
  "longest_uptime_d",
] as const);

export type RecordName = (typeof RECORD_NAMES)[number];

export type Records = Record<RecordName, Feat | null> & {
  /** HelloESP's energy figures, which are served as they came. */
  energy: Record<string, number>;
};

function isFeat(value: unknown): boolean {
  return value === null || (isRecord(value) && Number.isFinite(value.value) && typeof value.at === "string");
}

function isRecords(state: Fields): boolean {
  return isRecord(state.energy) && RECORD_NAMES.every((name) => isFeat(state[name]));
}

function loadRecords(store: Store): Records {
  return (
    loadState<Records>(store, RECORDS_PATH, isRecords) ?? {
      highest_co2: null,
      highest_temp_f: null,
      lowest_temp_f: null,
      most_visitors_day: null,
      longest_uptime_d: null,
      energy: {},
    }
  );
}

/** Takes `value` if it beats the record. A tie leaves the earlier feat standing. */
export function offerRecord(records: Records, name: RecordName, value: number | null, at: string): void {
  const standing = records[name]?.value;
  if (value === null) return;
  if (standing === undefined || (name === "lowest_temp_f" ? value < standing : value > standing)) {
    records[name] = { value, at };
  }
}

/** Writes only if `change` broke a record. */
export function updateRecords(store: Store, change: (records: Records) => void): void {
  const records = loadRecords(store);
  const before = JSON.stringify(records);
  change(records);
  if (JSON.stringify(records) !== before) saveState(store, RECORDS_PATH, records);
}

/** What `/records.json` gives. The busiest day is kept with the visitor counts, and joins the others here. */
export function reportRecords(store: Store, busiestDay: Feat | undefined): Fields {
  const records = loadRecords(store);
  if (busiestDay) offerRecord(records, "most_visitors_day", busiestDay.value, busiestDay.at);
  return { ...Object.fromEntries(RECORD_NAMES.map((name) => [name, records[name]])), ...records.energy };
}
