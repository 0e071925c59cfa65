import * as v from "valibot";
import type { Chip } from "../../cli/lan/chip.ts";

const Info = v.object({
  firmware: v.string(),
  chip_model: v.string(),
  hostname: v.string(),
  storage: v.string(),
  rssi: v.nullable(v.number()),
  free_heap: v.number(),
  min_free_heap: v.number(),
  heap_size: v.number(),
  last_reset: v.string(),
  uptime_ms: v.number(),
  time: v.string(),
  worker_connected: v.boolean(),
  worker_reconnects: v.number(),
  worker_last_failure: v.string(),
});

export type ChipInfo = v.InferOutput<typeof Info>;

export function readInfo(chip: Chip): Promise<ChipInfo> {
  return chip.read("/admin/info", Info);
}

/** An emulated chip's clock has its own pace, so uptime is not held against this computer's. */
export function hasRestarted(before: ChipInfo, after: ChipInfo): boolean {
  return (
    after.uptime_ms < before.uptime_ms ||
    after.last_reset !== before.last_reset ||
    after.min_free_heap > before.min_free_heap
  );
}

export function kibibytes(bytes: number): string {
  return `${(Math.floor(bytes / 102.4) / 10).toFixed(1)} KiB`;
}
