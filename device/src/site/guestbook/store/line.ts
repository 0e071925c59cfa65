import { parseJson } from "#shared/json";
import { DELETED, type Entry, parseStatus } from "../entry.ts";

export const THREADS_PER_SEGMENT = 100;
/** The longest entry, with four bytes to every character, and room to spare. */
export const MAX_LINE_BYTES = 1120;

/** Every line starts so, which puts the status in a byte that one write can change. */
export const LINE_START = '{"v":1,"status":';
const TEXT_START = ',"name":';
export const NO_TEXT = `${TEXT_START}"","message":""}`;

export interface PlacedEntry extends Entry {
  /** The thread's number within its segment. */
  readonly thread: number;
  readonly depth: number;
}

export interface StoredEntry extends PlacedEntry {
  readonly segment: number;
  /** Where the line starts and, before its newline, ends. */
  readonly start: number;
  readonly end: number;
  /** Where the name and message start, unless they have been wiped. */
  readonly textStart: number | undefined;
}

export function formatLine(entry: PlacedEntry): string {
  const { status, id, reply_to, thread, depth, time, country, name, message } = entry;
  return JSON.stringify({ v: 1, status, id, reply_to, thread, depth, time, country, name, message });
}

/** Undefined for a line that is torn or damaged. */
export function parseLine(
  line: string,
  segment: number,
  start: number,
  end: number,
): StoredEntry | undefined {
  const status = line.startsWith(LINE_START) ? parseStatus(line[LINE_START.length]) : undefined;
  const textAt = line.indexOf(TEXT_START);
  if (status === undefined || textAt < 0) return undefined;
  let entry: Record<string, unknown>;
  try {
    // A power cut can leave a deleted entry half wiped, so its text is never parsed.
    entry = parseJson(status === DELETED ? line.slice(0, textAt) + NO_TEXT : line) as typeof entry;
  } catch {
    return undefined;
  }
  const { id, reply_to, thread, depth, time, country, name, message } = entry;
  if (typeof id !== "string" || typeof reply_to !== "string" || typeof time !== "string") return undefined;
  if (typeof country !== "string" || typeof name !== "string" || typeof message !== "string")
    return undefined;
  if (typeof depth !== "number" || typeof thread !== "number") return undefined;
  if (!Number.isInteger(thread) || thread < 0 || thread >= THREADS_PER_SEGMENT) return undefined;
  const isWiped = status === DELETED && line.slice(textAt).trimEnd() === NO_TEXT;
  const textStart = isWiped ? undefined : start + textAt;
  return {
    status,
    id,
    reply_to,
    thread,
    depth,
    time,
    country,
    name,
    message,
    segment,
    start,
    end,
    textStart,
  };
}
