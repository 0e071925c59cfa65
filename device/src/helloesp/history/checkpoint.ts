import { decodeUtf8 } from "#shared/text";
import { roundTo } from "../../base/numbers.ts";
import { isPeriodLabel, PERIOD_KINDS } from "../../base/time/calendar.ts";
import { updateArchive } from "../../outputs/history/archives.ts";
import type { Period } from "../../outputs/history/period.ts";
import { type Destination, readOriginal, reject } from "./originals.ts";
import { setSpread } from "./spread.ts";

// HelloESP's checkpoint is a little-endian dump of three structs, with 8-byte-aligned doubles.
const MAGIC = 0x48455333;
const PERIOD_BYTES = 72;
const LABEL_BYTES = Object.freeze([9, 8, 5]);
/** The file's size in the layouts with no version field, with version 1, and with version 2. */
const LAYOUT_BYTES = Object.freeze([242, 244, 280]);
/** In version 2, the energy of the week, the month and the year follow those of all time and today. */
const WEEK_ENERGY_OFFSET = 252;

function readPeriod(view: DataView, label: string): Period | undefined {
  const u16 = (offset: number): number => view.getUint16(offset, true);
  const u32 = (offset: number): number => view.getUint32(offset, true);
  const f32 = (offset: number): number => view.getFloat32(offset, true);
  const period = {
    label,
    visitors: u32(0),
    guestbook: u32(4),
    peak_reqs: u32(8),
    samples: u32(64),
    started: u32(68),
  };
  const isSound =
    setSpread(period, "temp_c", f32(12), f32(16), view.getFloat64(24, true)) &&
    setSpread(period, "humidity", f32(32), f32(36), view.getFloat64(40, true)) &&
    setSpread(period, "co2_ppm", u16(48), u16(50), u32(52)) &&
    setSpread(period, "voc_ppb", u16(56), u16(58), u32(60));
  return isSound ? period : undefined;
}

/** `stats/checkpoint.bin`. Each open period becomes HelloESP's share of that period, open or closed by now. */
export function importCheckpoint({ store }: Destination, path: string): boolean {
  const bytes = readOriginal(store.storage.volume, path);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = LAYOUT_BYTES.indexOf(bytes.length);
  if (
    version < 0 ||
    view.getUint32(0, true) !== MAGIC ||
    (version > 0 && view.getUint16(4, true) !== version)
  ) {
    return reject(store, path, "it is not a checkpoint of HelloESP 1.0 to 1.4");
  }
  const periodsStart = version === 0 ? 4 : 6;
  let labelStart = periodsStart + PERIOD_KINDS.length * PERIOD_BYTES;
  PERIOD_KINDS.forEach((kind, index) => {
    const labelEnd = labelStart + (LABEL_BYTES[index] ?? 0);
    const label = decodeUtf8(bytes.subarray(labelStart, labelEnd)).split("\0")[0] ?? "";
    labelStart = labelEnd;
    const start = bytes.byteOffset + periodsStart + index * PERIOD_BYTES;
    const period = readPeriod(new DataView(bytes.buffer, start, PERIOD_BYTES), label);
    if (period && isPeriodLabel(kind, label)) {
      const energyWh = version === 2 ? view.getFloat32(WEEK_ENERGY_OFFSET + 4 * index, true) : 0;
      if (energyWh > 0 && Number.isFinite(energyWh)) period.energy_wh = roundTo(energyWh, 2);
      updateArchive(store, label, { movedIn: period });
    } else if (label || !period || period.samples + period.visitors > 0) {
      reject(store, path, `the open ${kind} "${label}" has no valid label or figures`);
    }
  });
  return true;
}
