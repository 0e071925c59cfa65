import { isRecord } from "#shared/json";
import { CELSIUS, CO2, isInRange } from "../../../common/channels.ts";
import { isCount, type Store } from "../../base/card-format/state-file.ts";
import { isDate, normalizeStamp } from "../../base/time/calendar.ts";
import { offerRecord, updateRecords } from "../../outputs/history/records.ts";
import { HISTORY_FORMAT } from "../names/history.ts";
import { type Destination, readOriginalJson, reject } from "./originals.ts";

const ENERGY_NAMES = Object.freeze([
  "lifetime_energy_wh",
  "tracking_started_unix",
  "cost_per_kwh",
  "co2_per_kwh",
]);

/** A sensor's glitch would otherwise stand for ever. */
function isCredible(name: string, value: unknown): value is number {
  if (typeof value !== "number") return false;
  if (name === "highest_co2") return isInRange(CO2, value);
  if (name === "most_visitors_day") return isCount(value);
  if (name === "longest_uptime_d") return Number.isFinite(value) && value >= 0;
  return isInRange(CELSIUS, (value - 32) / 1.8);
}

function timeOf(store: Store, path: string, at: unknown): string {
  const text = String(at);
  const time = isDate(text) ? text : normalizeStamp(text);
  if (!time && text !== "unknown")
    reject(store, path, `"${text}" is not a time such as 2026-04-20T09:05:00-0600`);
  return time ?? "unknown";
}

/** `stats/records.json`. The better of two records stands. */
export function importRecords({ store }: Destination, path: string): boolean {
  const original = readOriginalJson(store.storage.volume, path);
  if (!original || !HISTORY_FORMAT.recordNames.some((name) => name in original)) {
    return reject(store, path, "it is not a JSON object of records");
  }
  updateRecords(store, HISTORY_FORMAT, (records) => {
    for (const name of HISTORY_FORMAT.recordNames) {
      const extreme = original[name];
      if (isRecord(extreme) && isCredible(name, extreme.value))
        offerRecord(records, name, extreme.value, timeOf(store, path, extreme.at));
      else if (extreme) reject(store, path, `${name} is not plausible: ${JSON.stringify(extreme)}`);
    }
    for (const name of ENERGY_NAMES) {
      const value = original[name];
      if (typeof value === "number") records.energy[name] = value;
    }
  });
  return true;
}
