import { describeError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import { ERROR_LOG_PATH, OLD_ERROR_LOG_PATH } from "../../base/error-log.ts";
import { readLines } from "../../base/storage/lines.ts";
import type { ReadableVolume } from "../../board.ts";
import { escapeMarkup } from "../../net/http/responses.ts";

const TAIL_BYTES = 3000;
const MAX_LINE_BYTES = 800;

function* tailOf(volume: ReadableVolume, path: string, maxBytes: number): Generator<string, void> {
  const size = volume.stat(path)?.size ?? 0;
  if (size === 0 || maxBytes <= 0) return;
  let isCut = size > maxBytes;
  for (const { text } of readLines(volume, path, MAX_LINE_BYTES, isCut ? size - maxBytes : 0)) {
    if (!isCut) yield `${escapeMarkup(text)}\n`;
    isCut = false;
  }
}

function* logOn(volume: ReadableVolume, heading: string): Generator<string, void> {
  yield `<h3>${heading}</h3><pre>`;
  try {
    const size = volume.stat(ERROR_LOG_PATH)?.size ?? 0;
    yield* tailOf(volume, OLD_ERROR_LOG_PATH, TAIL_BYTES - size);
    yield* tailOf(volume, ERROR_LOG_PATH, TAIL_BYTES);
    if (size === 0) yield "Nothing is logged.";
  } catch (error) {
    yield `It cannot be read: ${escapeMarkup(describeError(error))}`;
  }
  yield "</pre>";
}

/** Markup for the end of the error log, which goes to flash whenever the card does not take it. */
export function* logPieces({ board, storage }: Pick<Core, "board" | "storage">): Generator<string, void> {
  if (storage.onCard && board.card.isPresent()) yield* logOn(board.card, "On the card");
  yield* logOn(board.flash, "In flash");
}
