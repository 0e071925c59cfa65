import { join } from "node:path";
import { FIRMWARE_NAME, readRelease } from "../../device/host/release.ts";
import { Failure } from "../core/errors.ts";
import { printable } from "../core/output.ts";

/** The firmware in a release for a chip of the family `model`, which a chip in safe mode does not tell. */
export function findReleasedImage(release: string, model: string | undefined): string {
  const images = readRelease(release);
  const [image, other] = images.length === 1 ? images : images.filter((it) => it.chipFamily === model);
  if (image && !other) return join(image.folder, FIRMWARE_NAME);
  const folders = images.map(({ folder }) => folder).join(", ");
  const chip = model ? `The chip's model is ${printable(model)}` : "The chip does not tell its model";
  throw new Failure(`${chip}. Give --image its board's folder, one of: ${folders}`);
}
