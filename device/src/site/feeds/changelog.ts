import { stripControls } from "../../base/clean-text.ts";
import type { Core } from "../../base/core.ts";
import { withoutSecrets } from "../../base/secrets/secret-files.ts";
import { isFile } from "../../base/storage/files.ts";
import { TypedFile } from "../../base/storage/typed-file.ts";
import type { Work } from "../../base/work.ts";
import { type Heading, looksDated, parseHeading } from "./heading.ts";

export const CHANGELOG_PATH = "/changelog.txt";
const MAX_CHANGES = 50;

/** How a format writes one change. Its text comes between `open` and `close`, in pieces. */
export interface ChangeFormat {
  open(core: ChangelogCore, heading: Heading, isFirst: boolean): string;
  text(piece: string): string;
  readonly close: string;
}

export type ChangelogCore = Pick<Core, "config" | "log" | "storage" | "time">;

function lineProblem(line: string, isHeading: boolean): string | undefined {
  if (line.includes("\ufffd")) return "is not UTF-8; save the file as UTF-8";
  return !isHeading && looksDated(line) ? "starts no entry; write its date like 2026-04-20" : undefined;
}

/** Where the newest changes start, newest first, whatever order the file has them in. */
function* findChanges(core: ChangelogCore, file: TypedFile): Work<Uint32Array> {
  const days = new Uint32Array(MAX_CHANGES);
  const starts = new Uint32Array(MAX_CHANGES);
  let count = 0;
  let hasReported = false;
  for (let lineNumber = 0; ; ) {
    const { position, endedLine: isLineStart } = file;
    const line = file.read();
    if (line === undefined) return starts.subarray(0, count);
    yield "";
    if (!isLineStart) continue;
    lineNumber++;
    const heading = parseHeading(line);
    const problem = hasReported ? undefined : lineProblem(line, heading !== undefined);
    if (problem) {
      core.log.write("changelog", `${CHANGELOG_PATH} line ${lineNumber} ${problem}`);
      hasReported = true;
    }
    if (!heading) continue;
    const day = Number(heading.date.replaceAll("-", ""));
    let place = 0;
    while (place < count && (days[place] ?? 0) >= day) place++;
    if (place === MAX_CHANGES) continue;
    days.copyWithin(place + 1, place)[place] = day;
    starts.copyWithin(place + 1, place)[place] = position;
    count = Math.min(count + 1, MAX_CHANGES);
  }
}

/** The text up to the next heading, without the blank lines around it. */
function* textPieces(file: TypedFile, format: ChangeFormat): Generator<string, void> {
  let hasText = false;
  let newlines = 0;
  for (;;) {
    const isLineStart = file.endedLine;
    const line = file.read();
    if (line === undefined || (isLineStart && parseHeading(line))) return;
    let piece = stripControls(line);
    if (isLineStart) piece = piece.trimStart();
    if (file.endedLine) piece = piece.trimEnd();
    if (isLineStart && hasText) newlines = Math.min(newlines + 1, 2);
    yield piece && format.text("\n".repeat(newlines) + piece);
    if (!piece) continue;
    hasText = true;
    newlines = 0;
  }
}

/** The changelog in `format`. Nothing if the card has no such file. */
export function* changePieces(core: ChangelogCore, format: ChangeFormat): Generator<string, void> {
  const volume = withoutSecrets(core);
  if (!isFile(volume, CHANGELOG_PATH)) return;
  const handle = volume.openRead(CHANGELOG_PATH);
  try {
    const file = new TypedFile(handle);
    const starts = yield* findChanges(core, file);
    for (const start of starts) {
      file.position = start;
      const heading = parseHeading(file.read() ?? "");
      if (!heading) throw new Error(`${CHANGELOG_PATH} changed while it was being sent`);
      yield format.open(core, heading, start === starts[0]);
      yield* textPieces(file, format);
      yield format.close;
    }
  } finally {
    handle.close();
  }
}
