import type { LoggedChannel } from "../../../common/history-api.ts";
import type { Reading } from "../../things/reading.ts";
import type { Registry } from "../../things/registry.ts";
import { MAX_ROW_BYTES, STAMP_COLUMN } from "./day-log.ts";
import type { HistoryFormat } from "./format.ts";

/** Beside those of the sensor log. A row of so many numbers always fits its line. */
export const MAX_LOGGED_CHANNELS = 40;
const COLUMN_NAME = /^[\w.+-]+$/;

export function isInSensorLog(format: HistoryFormat, id: string): boolean {
  return format.columns.some((column) => column.id === id);
}

/** The readings that are logged: those that ask for it, as far as a line has room. */
export function* loggedReadings(
  registry: Registry,
  format: HistoryFormat,
  onLeftOut?: (id: string) => void,
): Generator<Reading, void> {
  let count = 0;
  let headerBytes = STAMP_COLUMN.length;
  for (const reading of registry.readings("log")) {
    const { id } = reading;
    if (!isInSensorLog(format, id)) {
      if (
        count === MAX_LOGGED_CHANNELS ||
        headerBytes + id.length >= MAX_ROW_BYTES ||
        !COLUMN_NAME.test(id)
      ) {
        onLeftOut?.(id);
        continue;
      }
      count++;
      headerBytes += id.length + 1;
    }
    yield reading;
  }
}

export function describeChannel({ id, name, channel, isPublic }: Reading): LoggedChannel {
  const { unit, decimals } = channel;
  return { id, name, unit, decimals, flag: channel.class === "flag", public: isPublic };
}
