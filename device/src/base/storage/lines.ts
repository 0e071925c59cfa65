import { decodeUtf8 } from "#shared/text";
import type { ReadableVolume } from "../../board.ts";

export interface Line {
  /** Without its line ending. Empty when the line is too long. */
  readonly text: string;
  readonly tooLong: boolean;
  /** False for a last line that has no newline. */
  readonly terminated: boolean;
  /** Where the next line starts. */
  readonly end: number;
}

/** Yields a UTF-8 file's lines from `start`, through one buffer. The file is open until the loop ends. */
export function* readLines(
  volume: ReadableVolume,
  path: string,
  maxLineBytes: number,
  start = 0,
): Generator<Line, void> {
  const file = volume.openRead(path);
  try {
    const buffer = new Uint8Array(maxLineBytes + 2);
    let bufferStart = start;
    let filled = 0;
    let tooLong = false;
    for (;;) {
      filled += file.read(buffer.subarray(filled), bufferStart + filled);
      const atEnd = filled < buffer.length;
      let from = 0;
      while (from < filled || (atEnd && tooLong)) {
        const newline = buffer.indexOf(10, from);
        const terminated = newline >= 0 && newline < filled;
        if (!terminated && !atEnd) break;
        const next = terminated ? newline + 1 : filled;
        let textEnd = terminated ? newline : filled;
        if (textEnd > from && buffer[textEnd - 1] === 13) textEnd--;
        tooLong ||= textEnd - from > maxLineBytes;
        const text = tooLong ? "" : decodeUtf8(buffer.subarray(from, textEnd));
        yield { text, tooLong, terminated, end: bufferStart + next };
        tooLong = false;
        from = next;
      }
      if (atEnd) return;
      if (from === 0) {
        tooLong = true;
        from = filled;
      }
      buffer.copyWithin(0, from, filled);
      bufferStart += from;
      filled -= from;
    }
  } finally {
    file.close();
  }
}
