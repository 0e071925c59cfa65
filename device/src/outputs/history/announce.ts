import type { EdgeLink } from "../../base/edge-link.ts";

/** Tells the edge that its copies of periods, records and logs are out of date. */
export function announceHistory(link: EdgeLink): void {
  for (const prefix of ["/stats/", "/history.json", "/history/", "/records.json", "/logs", "/api/"])
    link.announceChange(prefix);
}
