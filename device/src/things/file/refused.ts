import { fingerprint } from "../../base/fingerprint.ts";
import { removeIfPresent } from "../../base/storage/files.ts";
import { readReplacedJson, replaceFile } from "../../base/storage/replace.ts";
import type { ThingsCore } from "../thing.ts";

const PATH = "/data/things-refused.json";
const MAX_FILE_BYTES = 1024;

/**
 * The entries that could not be started, kept on the card by their fingerprints. They start last, so one that was
 * refused a running thing's pin does not win it at the next boot by standing higher in the file.
 */
export class Refused {
  readonly #core: ThingsCore;
  readonly #before: unknown[] = [];
  readonly #now: number[] = [];

  constructor(core: ThingsCore) {
    this.#core = core;
    try {
      const saved = readReplacedJson(core.storage.volume, PATH, MAX_FILE_BYTES);
      if (Array.isArray(saved)) this.#before = saved;
    } catch (error) {
      core.log.failure("things", error);
      // No fingerprint equals it, so `save` replaces the damaged file.
      this.#before = [null];
    }
  }

  had(source: string): boolean {
    return this.#before.length > 0 && this.#before.includes(fingerprint(source));
  }

  add(source: string): void {
    this.#now.push(fingerprint(source));
  }

  save(): void {
    const content = JSON.stringify(this.#now.sort());
    if (content === JSON.stringify(this.#before)) return;
    try {
      if (this.#now.length > 0) replaceFile(this.#core.storage.volume, PATH, content);
      else removeIfPresent(this.#core.storage.volume, PATH);
    } catch (error) {
      this.#core.log.failure("things", error);
    }
  }
}
