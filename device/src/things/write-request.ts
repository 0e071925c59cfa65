import { isRecord, parseJson } from "@chipsite/shared/json";
import { HttpError } from "../../common/errors.ts";

/** Reads `{"value": …}`, as REST and the WebSocket take it. */
export function parseWrite(text: string): Readonly<Record<string, unknown>> {
  try {
    const write: unknown = parseJson(text);
    if (isRecord(write) && write.value !== undefined) return write;
  } catch {
    // Refused below, in the same words as JSON of the wrong shape.
  }
  throw new HttpError(400, 'Send JSON such as {"value": true}.');
}
