// How the C heap is shared out. As less is free, these thresholds act in turn.

/** With less, a LAN socket sends two segments at a time, and closed ones whose peers are stuck are reset. */
export const SPARE_HEAP_BYTES = 57_344;

/** With less, every socket sends as little at a time as it can, and stalled LAN transfers are dropped. */
export const LOW_HEAP_BYTES = 40_960;

/** With less for five seconds, holding back has not helped, and the watchdog restarts the chip. */
export const CRITICAL_HEAP_BYTES = 20_480;

/** A TCP segment takes this much heap and its headers, however little it carries, until it is acknowledged. */
export const SEGMENT_BYTES = 1436;
export const SEND_SEGMENTS = 6;
export const RECEIVE_SEGMENTS = 2;

export const MAX_SOCKETS = 16;

/** Those that wait to be accepted count too, since each may hold a full receive window. */
export const MAX_LAN_SOCKETS = 8;

/** How many unacknowledged segments a socket may hold. Never none, so that no socket can starve another. */
export function allowedSegments(freeHeapBytes: number, isLan: boolean): number {
  if (freeHeapBytes < LOW_HEAP_BYTES) return isLan ? 1 : 3;
  return isLan && freeHeapBytes < SPARE_HEAP_BYTES ? 2 : SEND_SEGMENTS;
}
