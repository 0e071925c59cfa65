import { decodeJsonPayload } from "#shared/frames";
import { isRecord } from "#shared/json";
import type { Clock } from "../../common/clock.ts";
import type { LatestStats } from "../../common/live/events.ts";
import type { ChipLink } from "../link/chip-link.ts";

/** The chip's last push with what the edge knows about it. Undefined if there has never been one. */
export function latestStats(link: Pick<ChipLink, "chip" | "isUp">, clock: Clock): LatestStats | undefined {
  const online = link.isUp();
  const report = link.chip?.report;
  if (!report) return undefined;
  const { data } = decodeJsonPayload(report.payload);
  return isRecord(data) ? { ...data, online, age_ms: clock.now() - report.receivedAt } : undefined;
}
