import { decodeUtf8 } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import type { Volume } from "../../board.ts";
import { readSmallFile } from "../storage/files.ts";
import { replaceFile } from "../storage/replace.ts";

/** Rises when a firmware that knows only the earlier format could damage the card. */
export const CARD_FORMAT = 1;
const VERSION_PATH = "/data/version.txt";
const MAX_VERSION_BYTES = 64;

/** Throws, with a message fit for the owner and for a visitor, if `format` is newer than this firmware's. */
export function refuseNewerFormat(path: string, format: number): void {
  if (!(format > CARD_FORMAT)) return;
  throw new HttpError(
    503,
    `${path} has format ${format}, and this firmware knows format ${CARD_FORMAT}. Update the firmware.`,
  );
}

/** Throws if a newer firmware has written this card. It only reads. */
export function checkCardFormat(volume: Volume): void {
  const size = volume.stat(VERSION_PATH)?.size ?? 0;
  const bytes = size > MAX_VERSION_BYTES ? undefined : readSmallFile(volume, VERSION_PATH, size);
  if (bytes) refuseNewerFormat(VERSION_PATH, Number(/\d+/.exec(decodeUtf8(bytes))?.[0]));
}

/** Marks a card that has no version yet. */
export function stampCardFormat(volume: Volume): void {
  if (!volume.stat(VERSION_PATH)) replaceFile(volume, VERSION_PATH, `${CARD_FORMAT}\n`);
}
