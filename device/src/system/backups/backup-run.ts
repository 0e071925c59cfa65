import { type BackupStep, type Committed, SITE_ID_PATH } from "#shared/backup-calls";
import { decodeUtf8, toHex } from "#shared/text";
import type { Core } from "../../base/core.ts";
import { randomBytes } from "../../base/crypto.ts";
import { isCardFull, removeIfPresent } from "../../base/storage/files.ts";
import { readReplacedFile, replaceFile } from "../../base/storage/replace.ts";
import { addDays } from "../../base/time/calendar.ts";
import { finish } from "../../base/work.ts";
import { BytesBody, FileBody, GeneratedBody } from "../../net/http/bodies.ts";
import { hashFile } from "./hash-file.ts";
import { digestGroups, isWithheld, listGroups, pinCounters, sourceOf } from "./listing.ts";
import { RESTORED_PATH } from "./places.ts";
import { post } from "./relay.ts";

export type BackupCore = Core;

const SITE_ID_BYTES = 8;
const MAX_SITE_ID_FILE_BYTES = 64;

/** Empty for a card that has none and no room for one: a full card is no reason to go without a backup. */
function readOrMakeSiteId({ storage: { volume }, board }: BackupCore): string {
  const isShort = (volume.stat(SITE_ID_PATH)?.size ?? 0) <= MAX_SITE_ID_FILE_BYTES;
  const saved = isShort ? readReplacedFile(volume, SITE_ID_PATH, MAX_SITE_ID_FILE_BYTES) : undefined;
  const known = saved && /[0-9a-f]{16}/.exec(decodeUtf8(saved))?.[0];
  if (known) return known;
  const id = toHex(randomBytes(board.crypto, SITE_ID_BYTES));
  try {
    replaceFile(volume, SITE_ID_PATH, `${id}\n`);
    return id;
  } catch (error) {
    if (isCardFull(error)) return "";
    throw error;
  }
}

/** One backup. The relay leads it, so the chip never holds a list of files. */
export class BackupRun {
  /** Set when the card is mounted afresh, since the rest would come from another card. */
  isSpoiled = false;
  /** What the relay has last asked for. */
  step: BackupStep | undefined;
  readonly #core: BackupCore;

  constructor(core: BackupCore) {
    this.#core = core;
  }

  /** `isForced` is the owner's word that this card may replace the latest snapshot, however blank it looks. */
  async run(date: string, isForced: boolean): Promise<Committed> {
    const core = this.#core;
    core.lifecycle.flush();
    pinCounters(core.storage.volume);
    const site = readOrMakeSiteId(core);
    const at = encodeURIComponent(core.time.stamp());
    const yesterday = addDays(date, -1);
    const digests = new BytesBody(await finish(core.timers, digestGroups(core, yesterday)));
    const word = isForced ? "&force=1" : core.storage.volume.stat(RESTORED_PATH) ? "&restored=1" : "";
    const query = `date=${date}&at=${at}&site=${site}${word}`;
    let step = await post<BackupStep>(core.link, `begin?${query}`, digests);
    while (step.next !== "done") {
      this.#checkCard();
      this.step = step;
      if (step.next === "file") step = await this.#send(step.path, step.from);
      else if (step.next === "list") {
        step = await post(core.link, "list", new GeneratedBody(listGroups(core, yesterday, step.groups)));
      } else step = await post(core.link, "wait");
    }
    this.#checkCard();
    removeIfPresent(core.storage.volume, RESTORED_PATH);
    return step;
  }

  #checkCard(): void {
    if (this.isSpoiled || !this.#core.storage.available)
      throw new Error("The card was pulled. Leave it in, and back up again.");
  }

  /** The file is read twice. If it changes in between, the relay finds the hash wrong and asks again. */
  async #send(path: string, from: number): Promise<BackupStep> {
    const core = this.#core;
    const { volume } = core.storage;
    const source = sourceOf(volume, path);
    const info = isWithheld(core, path) ? undefined : volume.stat(source);
    if (!info || info.isDirectory || info.size < from) return post(core.link, "gone");
    const sha256 = await finish(core.timers, hashFile(core, source, info.size));
    return post(core.link, `file?sha256=${sha256}`, new FileBody(volume.openRead(source), from, info.size));
  }
}
