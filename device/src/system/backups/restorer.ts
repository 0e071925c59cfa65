import { decodeUtf8 } from "#shared/text";
import { describeError, HttpError } from "../../../common/errors.ts";
import type { IncomingBody } from "../../base/body.ts";
import { type Fields, loadState, saveState } from "../../base/card-format/state-file.ts";
import { refuseNewerFormat } from "../../base/card-format/version.ts";
import { makeDirectories, readSmallFile, removeIfPresent } from "../../base/storage/files.ts";
import { finish } from "../../base/work.ts";
import { STORAGE_SENTENCES, StorageError } from "../../board.ts";
import type { BackupCore } from "./backup-run.ts";
import { moveIfFree, removeTree } from "./folders.ts";
import { RESTORE_FOLDER, STAGED_FOLDER } from "./places.ts";
import { keepSetAside, makeRoom, moveStagedIn } from "./put-in-place.ts";
import { explain } from "./relay.ts";
import { appendBody, fetchNext, hasLongerLog, type Position, requireRestorable } from "./staging.ts";

const MARKER_PATH = `${RESTORE_FOLDER}/marker.json`;
const UPLOAD_PATH = `${RESTORE_FOLDER}/upload.part`;
const SPARE_FOLDER = `${RESTORE_FOLDER}/spare`;
const FILES_PER_MARK = 50;
const MAX_VERSION_BYTES = 64;
/** Lets the answer to the owner's request leave before the restart. */
const RESTART_DELAY_MS = 250;

/** The card is held from `clearing` to `moving`. An empty `date` means that the owner uploads the files. */
interface Marker extends Position {
  phase: "fetching" | "uploading" | "clearing" | "making-room" | "moving" | "done" | "failed";
  error: string;
}

function isApplying({ phase }: Marker): boolean {
  return phase === "clearing" || phase === "making-room" || phase === "moving";
}

function isLasting(error: unknown): boolean {
  if (error instanceof StorageError) return error.fault !== "absent" && error.fault !== "io";
  return error instanceof HttpError && (error.status < 500 || error.status === 501);
}

/**
 * Gathers a restore's files beside the running site. Once all are in, it holds the card, moves them into place
 * and restarts. A marker on the card lets it go on after a cut, and until the hold the site's files are untouched.
 */
export class Restorer {
  readonly #core: BackupCore;
  /** The restore that is under way. A task that finds another one here stops. */
  #marker: Marker | undefined;
  #isWorking = false;

  constructor(core: BackupCore) {
    this.#core = core;
    core.storage.watch(this);
    core.link.watch(this);
  }

  /** An upload does not count: one that the owner walked away from must not stop the backups. */
  get isBusy(): boolean {
    const marker = this.#marker;
    return this.#isWorking || (marker !== undefined && (marker.phase === "fetching" || isApplying(marker)));
  }

  claimsVolume(): boolean {
    this.#marker = undefined;
    try {
      const marker = this.#readMarker();
      if (marker && marker.phase !== "done" && marker.phase !== "failed") this.#marker = marker;
    } catch (error) {
      this.#core.log.failure("restore", error);
    }
    if (!this.#marker || !isApplying(this.#marker)) return false;
    void this.#apply(this.#marker);
    return true;
  }

  onMounted(): void {
    this.onLinkBeat();
  }

  onLinkUp(): void {
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    const { link, storage } = this.#core;
    if (this.#marker?.phase !== "fetching" || this.#isWorking || !link.isUp || !storage.available) return;
    void this.#fetch(this.#marker);
  }

  status(): Fields {
    const marker = this.#marker ?? (this.#core.storage.available ? this.#readMarker() : undefined);
    const phase = marker?.phase === "uploading" ? "fetching" : (marker?.phase ?? "idle");
    return {
      state: marker && isApplying(marker) ? "applying" : phase,
      date: marker?.date ?? "",
      files_done: marker?.next ?? 0,
      files_total: marker?.total ?? 0,
      error: marker?.error ?? "",
    };
  }

  /** Starts restoring a snapshot, or one `path` of it. An empty `date` opens an upload instead. */
  async begin(date: string, path: string): Promise<void> {
    if (this.isBusy) throw new HttpError(409, "A restore is under way.");
    await this.cancel();
    const marker: Marker = {
      phase: date ? "fetching" : "uploading",
      date,
      path,
      next: 0,
      total: 1,
      error: "",
    };
    saveState(this.#core, MARKER_PATH, marker);
    this.#marker = marker;
    this.onLinkBeat();
  }

  /** Throws away what has been gathered. */
  async cancel(): Promise<void> {
    const { storage, timers } = this.#core;
    if (storage.isHeld) throw new HttpError(409, "The files are being put in place already.");
    storage.requireVolume();
    this.#marker = undefined;
    this.#removeMarker();
    // A file that is on its way is open, and its task clears up when it has ended.
    if (this.#isWorking) return;
    this.#isWorking = true;
    try {
      await finish(timers, removeTree(storage.volume, RESTORE_FOLDER));
    } finally {
      this.#isWorking = false;
    }
  }

  async upload(path: string, body: IncomingBody): Promise<void> {
    const { storage, timers } = this.#core;
    const { volume } = storage;
    const marker = this.#requireUpload();
    requireRestorable(path);
    this.#isWorking = true;
    try {
      removeIfPresent(volume, UPLOAD_PATH);
      await appendBody(volume, body, UPLOAD_PATH).finally(async () => {
        if (!this.#marker) await finish(timers, removeTree(volume, RESTORE_FOLDER));
      });
      if (!this.#marker) throw new HttpError(409, "The restore was cancelled.");
      removeIfPresent(volume, STAGED_FOLDER + path);
      if (!hasLongerLog(volume, path, volume.stat(UPLOAD_PATH)?.size ?? 0)) {
        moveIfFree(volume, UPLOAD_PATH, STAGED_FOLDER + path);
      }
      marker.total = ++marker.next;
    } finally {
      this.#isWorking = false;
    }
  }

  applyUpload(): void {
    const marker = this.#requireUpload();
    if (!this.#core.storage.volume.stat(STAGED_FOLDER)) throw new HttpError(400, "No file was uploaded.");
    this.#commit(marker);
  }

  #requireUpload(): Marker {
    if (this.#marker?.phase !== "uploading") throw new HttpError(409, "No upload has been begun.");
    if (this.#isWorking) throw new HttpError(409, "Another file is still on its way.");
    return this.#marker;
  }

  #readMarker(): Marker | undefined {
    return loadState(this.#core, MARKER_PATH, (marker) => typeof marker.phase === "string");
  }

  #removeMarker(): void {
    removeIfPresent(this.#core.storage.volume, `${MARKER_PATH}.bak`);
    removeIfPresent(this.#core.storage.volume, MARKER_PATH);
  }

  /** A throw leaves the phase as it was. */
  #enter(marker: Marker, phase: Marker["phase"]): void {
    saveState(this.#core, MARKER_PATH, { ...marker, phase });
    marker.phase = phase;
  }

  async #fetch(marker: Marker): Promise<void> {
    const core = this.#core;
    let hasFailed = false;
    this.#isWorking = true;
    try {
      while (marker.next < marker.total && marker === this.#marker) {
        if (marker.next % FILES_PER_MARK === 0) this.#enter(marker, "fetching");
        await fetchNext(core, marker);
        marker.error = "";
      }
      if (marker === this.#marker) this.#commit(marker);
    } catch (error) {
      marker.error = explain(error);
      core.log.write("restore", marker.error);
      hasFailed = isLasting(error) && marker === this.#marker;
    }
    try {
      // The marker goes first, or a power cut here would resume with some of the gathered files gone.
      if (hasFailed) this.#removeMarker();
      if (hasFailed || !this.#marker)
        await finish(core.timers, removeTree(core.storage.volume, RESTORE_FOLDER));
      if (!hasFailed) return;
      // A card that is full may not take the marker, and the owner still has to hear why.
      marker.phase = "failed";
      this.#enter(marker, "failed");
    } catch (error) {
      core.log.failure("restore", error);
    } finally {
      this.#isWorking = false;
    }
  }

  /** The point of no return. */
  #commit(marker: Marker): void {
    const { storage, lifecycle } = this.#core;
    try {
      const version = readSmallFile(storage.volume, `${STAGED_FOLDER}/data/version.txt`, MAX_VERSION_BYTES);
      if (version) refuseNewerFormat("The snapshot", Number.parseInt(decodeUtf8(version), 10));
    } catch (error) {
      throw error instanceof StorageError ? error : new HttpError(422, describeError(error));
    }
    lifecycle.flush();
    // Making room takes a few folders. Without space for them, the site would stay closed.
    makeDirectories(storage.volume, `${SPARE_FOLDER}/a/b/c`);
    this.#enter(marker, "clearing");
    storage.hold();
    void this.#apply(marker);
  }

  async #apply(marker: Marker): Promise<void> {
    const { storage, timers, log, lifecycle } = this.#core;
    const { volume } = storage;
    try {
      // Work that was under way on the card sees the hold at its next step.
      await timers.pause(0);
      if (marker.phase === "clearing") {
        await finish(timers, removeTree(volume, SPARE_FOLDER));
        keepSetAside(volume);
        this.#enter(marker, "making-room");
      }
      if (marker.phase === "making-room") {
        await finish(timers, makeRoom(volume, !marker.path));
        this.#enter(marker, "moving");
      }
      const unrestored = await finish(timers, moveStagedIn(volume));
      marker.error =
        unrestored && `Some files, such as ${unrestored}, stay as they were. ${STORAGE_SENTENCES.full}`;
      await timers.pause(RESTART_DELAY_MS);
      this.#enter(marker, unrestored ? "failed" : "done");
    } catch (error) {
      marker.error = describeError(error);
      log.write("restore", marker.error);
      // The next mount finds the marker and goes on.
      storage.lost();
      return;
    }
    // Visits that waited in memory are added to the restored counts.
    storage.mounted((error) => log.failure("card", error));
    lifecycle.restart(`restored ${marker.path || "the card"} from ${marker.date || "an upload"}`);
  }
}
