import { join } from "node:path";
import type { BoardSpec } from "../../device/common/boards.ts";
import { FIRMWARE_NAME, readRelease } from "../../device/host/release.ts";
import { Failure } from "../core/errors.ts";

/** The board's firmware in a release, or that of the one board whose folder was named. */
export function findReleasedImage(release: string, { name }: BoardSpec): string {
  const images = readRelease(release);
  const image = images.length === 1 ? images[0] : images.find(({ board }) => board === name);
  if (image) return join(image.folder, FIRMWARE_NAME);
  throw new Failure(
    `${release} has no image for an ${name}, only for ${images.map(({ board }) => board).join(", ")}.`,
  );
}
