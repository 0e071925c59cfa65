import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { FIRMWARE_VERSION } from "../../device/common/version.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { sha256 } from "../../device/host/card/site-plan.ts";
import type { SiteFolder } from "./site-folder.ts";

/** Gives undefined for a picture that needs no change. */
type Treatment = (bytes: Uint8Array) => Promise<Uint8Array | undefined>;

/** What each picture became, in the work folder. An empty file stands for one that stayed as it was. */
export class PictureCache {
  readonly #folder: SiteFolder;
  readonly #used = new Set<string>();
  #path: string | undefined;

  constructor(folder: SiteFolder) {
    this.#folder = folder;
  }

  async apply(treat: Treatment, bytes: Uint8Array): Promise<Uint8Array> {
    this.#path ??= this.#folder.workFolder("pictures");
    const name = `${sha256(bytes)}-${treat.name}-${FIRMWARE_VERSION}`;
    const file = join(this.#path, name);
    this.#used.add(name);
    if (!existsSync(file)) writeWhole(file, (await treat(bytes)) ?? new Uint8Array(0));
    const result = readFileSync(file);
    return result.length > 0 ? result : bytes;
  }

  forgetUnused(): void {
    if (!this.#path) return;
    for (const name of readdirSync(this.#path)) {
      // A draft belongs to another command that is running.
      if (!this.#used.has(name) && !name.endsWith(".tmp")) rmSync(join(this.#path, name), { force: true });
    }
  }
}
