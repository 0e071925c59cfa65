import { isRecord } from "#shared/json";
import type { UpdateRecord } from "../../../common/admin-api.ts";
import type { Core } from "../../base/core.ts";
import { readReplacedJson, replaceFile } from "../../base/storage/replace.ts";
import type { Volume } from "../../board.ts";

const RECORD_PATH = "/update.json";
const RECORD_FORMAT = 1;
const MAX_RECORD_BYTES = 1024;
const MAX_REASON_LENGTH = 200;

/** The reason on record from an upload's first write until it ends, or until the boot after it. */
export const UNFINISHED = "The upload did not finish.";

type Outcome = UpdateRecord["outcome"];

/** Undefined when there is none, or none that this firmware can read. */
export function readRecord(flash: Volume): UpdateRecord | undefined {
  try {
    const stored = readReplacedJson(flash, RECORD_PATH, MAX_RECORD_BYTES);
    if (!isRecord(stored) || stored.version !== RECORD_FORMAT) return undefined;
    return { outcome: stored.outcome as Outcome, sha256: `${stored.sha256}`, reason: `${stored.reason}` };
  } catch {
    return undefined;
  }
}

/** Never throws: a full flash must not stand in the way of an update. Without `sha256`, the last one stays. */
export function writeRecord(
  { board: { flash }, log }: Pick<Core, "board" | "log">,
  outcome: Outcome,
  reason = "",
  sha256 = readRecord(flash)?.sha256 ?? "",
): void {
  try {
    const record = { version: RECORD_FORMAT, outcome, sha256, reason: reason.slice(0, MAX_REASON_LENGTH) };
    replaceFile(flash, RECORD_PATH, JSON.stringify(record));
  } catch (error) {
    log.failure("update", error);
  }
}
