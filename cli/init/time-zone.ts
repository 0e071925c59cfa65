import { ZONE_TABLE } from "../../device/common/time/zone-table.ts";

/** The POSIX string for a zone's name, from the firmware's own table. */
export function posixFor(name: string): string | undefined {
  const key = ` ${name.toLowerCase().replaceAll(" ", "_")} `;
  return ZONE_TABLE.find((row) => row.includes(key))?.split(" ")[0];
}

/** This computer's zone by name, or as `TZ` spells it out. */
export function computerZone(): string {
  const { TZ = "" } = process.env;
  if (/^(<[^>]+>|[A-Za-z]{3,})[+-]?\d/.test(TZ)) return TZ;
  const { timeZone = "" } = Intl.DateTimeFormat().resolvedOptions();
  if (posixFor(timeZone)) return timeZone;
  // A zone newer than the table: its present offset is the best guess. POSIX counts hours to the west.
  const minutes = new Date().getTimezoneOffset();
  const hours = `${minutes < 0 ? "-" : ""}${Math.floor(Math.abs(minutes) / 60)}`;
  return `LOC${hours}:${String(Math.abs(minutes) % 60).padStart(2, "0")}`;
}
