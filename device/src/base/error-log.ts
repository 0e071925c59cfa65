import { describeError } from "../../common/errors.ts";
import { type Board, StorageError } from "../board.ts";
import { appendLine, removeIfPresent } from "./storage/files.ts";
import type { Storage } from "./storage/storage.ts";
import type { LocalClock } from "./time/local-clock.ts";

export const ERROR_LOG_PATH = "/logs/errors.log";
export const OLD_ERROR_LOG_PATH = "/logs/errors.log.old";
const MAX_CARD_LOG_BYTES = 65_536;
const MAX_FLASH_LOG_BYTES = 8192;
const MAX_TEXT_LENGTH = 240;
const REPEAT_SILENCE_MS = 600_000;

export function describeForLog(error: unknown): string {
  return error instanceof StorageError ? `${error.path}: ${error.message}` : describeError(error);
}

/** Two rotating files, on the card when it takes them and else in flash. Logging never throws. */
export class ErrorLog {
  readonly #board: Pick<Board, "clock" | "flash" | "system">;
  readonly #storage: Storage;
  readonly #time: LocalClock;
  #lastEntry = "";
  #lastEntryAtMs = 0;

  constructor(board: Pick<Board, "clock" | "flash" | "system">, storage: Storage, time: LocalClock) {
    this.#board = board;
    this.#storage = storage;
    this.#time = time;
  }

  failure(tag: string, error: unknown): void {
    this.write(tag, describeForLog(error));
  }

  write(tag: string, text: string): void {
    const entry = `${tag} | ${text.slice(0, MAX_TEXT_LENGTH).replace(/[^ -~\u00a0-\u{10ffff}]/gu, " ")}`;
    const nowMs = this.#board.clock.monotonicMs();
    // A fault that recurs every second would otherwise wear the card and push all else out of the log.
    if (entry === this.#lastEntry && nowMs - this.#lastEntryAtMs < REPEAT_SILENCE_MS) return;
    this.#lastEntry = entry;
    this.#lastEntryAtMs = nowMs;

    const line = `${this.#time.stamp()} | ${entry}`;
    this.#board.system.print(line);
    if (!this.#storage.onCard || !this.#append(true, line)) this.#append(false, line);
  }

  #append(onCard: boolean, line: string): boolean {
    const volume = onCard ? this.#storage.volume : this.#board.flash;
    try {
      if ((volume.stat(ERROR_LOG_PATH)?.size ?? 0) >= (onCard ? MAX_CARD_LOG_BYTES : MAX_FLASH_LOG_BYTES)) {
        removeIfPresent(volume, OLD_ERROR_LOG_PATH);
        volume.rename(ERROR_LOG_PATH, OLD_ERROR_LOG_PATH);
      }
      appendLine(volume, ERROR_LOG_PATH, line);
      return true;
    } catch {
      return false;
    }
  }
}
