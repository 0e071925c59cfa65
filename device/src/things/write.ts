import { isRecord, parseJson } from "#shared/json";
import { HttpError } from "../../common/errors.ts";
import { isCalibrated, uncalibrate } from "./calibration.ts";
import type { Thing, Writer } from "./thing.ts";

/** The one way to write, for REST, the WebSocket, MQTT and buttons. */
export function writeTo(thing: Thing | undefined, value: unknown, writer: Writer): void | Promise<void> {
  if (!thing) throw new HttpError(404, "There is no such thing.");
  if (!thing.isWritable) throw new HttpError(403, `${thing.id} takes no writes.`);
  const isScaled =
    typeof value === "number" && typeof thing.value !== "boolean" && isCalibrated(thing.source);
  return thing.write?.(isScaled ? uncalibrate(thing, value) : value, writer);
}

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
