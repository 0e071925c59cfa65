import type { BoardSpec } from "../common/boards.ts";

const OTA_DATA = { name: "otadata", kind: "data, ota", start: 0x9000, size: 0x2000 };
const SLOT_ALIGNMENT = 0x1_0000;
const STORAGE = "data, littlefs";

export interface Partition {
  readonly name: string;
  /** ESP-IDF's type and subtype. */
  readonly kind: string;
  readonly start: number;
  readonly size: number;
}

/** The two slots, and all that lies around them as storage, which flash-files.c joins into one file system. */
export function listPartitions({ flashBytes, slotBytes }: BoardSpec): Partition[] {
  const partitions: Partition[] = [OTA_DATA];
  let start = OTA_DATA.start + OTA_DATA.size;
  let storageCount = 0;
  const add = (name: string, kind: string, size: number): void => {
    partitions.push({ name, kind, start, size });
    start += size;
  };
  const fillTo = (end: number): void => {
    if (end > start) add(`storage_${storageCount++}`, STORAGE, end - start);
  };
  for (const name of ["ota_0", "ota_1"]) {
    fillTo(Math.ceil(start / SLOT_ALIGNMENT) * SLOT_ALIGNMENT);
    add(name, `app, ${name}`, slotBytes);
  }
  fillTo(flashBytes);
  return partitions;
}

export function storageBytesOf(board: BoardSpec): number {
  return listPartitions(board).reduce((sum, { kind, size }) => sum + (kind === STORAGE ? size : 0), 0);
}
