import { formatDate } from "../../common/format.ts";

/** A snapshot's date, and why it was set aside if it was. */
export function nameSnapshot(name: string): string {
  const [, kind, number] = /-(kept|earlier)-(\d+)$/.exec(name) ?? [];
  const reason = kind === "kept" ? "kept for good" : "earlier that day";
  return formatDate(name) + (kind ? ` (${reason}${number === "1" ? "" : `, ${number}`})` : "");
}
