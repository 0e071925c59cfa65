import { type Committed, LOOKS_BLANK_STATUS, NOWHERE_STATUS } from "#shared/backup-calls";
import { HttpError } from "../../../common/errors.ts";
import { type Fields, loadState, saveState } from "../../base/card-format/state-file.ts";
import { isCardFull } from "../../base/storage/files.ts";
import { type BackupCore, BackupRun } from "./backup-run.ts";
import { BACKUP_FOLDER } from "./places.ts";
import { explain, post, requireLink } from "./relay.ts";
import { Restorer } from "./restorer.ts";

const RECORD_PATH = `${BACKUP_FOLDER}/last.json`;
const BACKUP_HOUR = 4;
/** The first retry comes at once, and the waits then are 1, 3, 7… times this. */
const RETRY_UNIT_MS = 15_000;
const MAX_RETRY_MS = 3_600_000;
const HELD_RETRY_MS = 86_400_000;
/** A card without a backup of its own may be one that the owner is still filling, or about to restore. */
const NEW_CARD_GRACE_MS = 600_000;
const IMPORT_POLL_MS = 200;
const MAX_REASON_LENGTH = 200;

/** An import's progress must not get ahead of its data in a snapshot, so a backup waits for both imports. */
export interface Importers {
  readonly importer: { readonly isBusy: boolean };
  readonly guestbook: { ready(): Promise<void> };
}

interface LastBackup extends Omit<Committed, "next"> {
  /** Seconds since 1970. */
  readonly at: number;
  /** The latest date whose 04:00 backup is made. */
  readonly settled: string;
}

/** Starts a backup each day, and on demand, and tries again when one fails. */
export class Backups {
  readonly core: BackupCore;
  readonly restorer: Restorer;
  /** The last test of the bucket. */
  health: { readonly atMs: number; readonly pass: boolean; readonly detail: string } | undefined;
  readonly #importer: Importers["importer"];
  readonly #guestbook: Importers["guestbook"];
  #run: BackupRun | undefined;
  /** What the owner has asked for and not yet got. */
  #request: "none" | "plain" | "forced" = "none";
  /** The date that the schedule has dealt with, or undefined until the card's record has been read. */
  #settled: string | undefined;
  /** The date on which `#notBeforeMs` was set. The next day's backup does not wait for it. */
  #waitingOn = "";
  #notBeforeMs = 0;
  /** The record of the last backup, while the card is too full for it. */
  #unsaved: LastBackup | undefined;
  #failures = 0;
  #error = "";
  #isHeld = false;

  constructor(core: BackupCore, { importer, guestbook }: Importers) {
    this.core = core;
    this.#importer = importer;
    this.#guestbook = guestbook;
    this.restorer = new Restorer(core);
    core.storage.watch(this);
    core.link.watch(this);
  }

  get isRunning(): boolean {
    return this.#run !== undefined;
  }

  onMounted(): void {
    if (this.#run) this.#run.isSpoiled = true;
    // The owner's word was for the card that was in.
    this.#request = "none";
    this.#settled = this.#unsaved = undefined;
    this.#isHeld = false;
    this.#error = "";
  }

  onLinkUp(): void {
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    if (this.#run || this.restorer.isBusy || !this.core.storage.available || !this.core.time.isSet) return;
    this.#loadSchedule();
    const due = this.#dueDate();
    if (due === this.#waitingOn && this.core.timers.nowMs() < this.#notBeforeMs) return;
    if (this.#request !== "none" || (due && due !== this.#settled)) void this.#backUp();
  }

  /** Starts a backup, or one more after the one that is running. Throws an `HttpError` if it cannot. */
  request(isForced: boolean): void {
    requireLink(this.core.link);
    if (this.restorer.isBusy) throw new HttpError(409, "A restore is under way.");
    this.core.storage.requireVolume();
    if (!this.core.time.isSet) throw new HttpError(503, "The clock is not set yet.");
    this.#loadSchedule();
    this.#request = isForced ? "forced" : "plain";
    this.#notBeforeMs = 0;
    this.onLinkBeat();
  }

  async checkBucket(): Promise<void> {
    const result = await post<{ pass: boolean; detail: string }>(this.core.link, "healthcheck").catch(
      (error: unknown) => ({ pass: false, detail: explain(error) }),
    );
    this.health = { atMs: this.core.time.unixMs(), pass: result.pass, detail: result.detail };
  }

  /** HelloESP's `backup-status`, with more keys. */
  status(): Fields {
    const last = this.core.storage.available ? this.#readRecord() : undefined;
    const ageSeconds = last ? Math.max(0, Math.floor(this.core.time.unixMs() / 1000) - last.at) : -1;
    const committed = last?.to === "r2" ? last : undefined;
    return {
      last_sent_date: last?.date ?? "",
      last_sent_ago_s: ageSeconds,
      r2_committed_date: committed?.date ?? "",
      r2_committed_ago_s: committed ? ageSeconds : -1,
      r2_committed_bytes: committed?.bytes ?? 0,
      r2_committed_files: committed?.files ?? 0,
      worker_linked: this.core.link.isUp,
      running: this.isRunning,
      step: this.#run?.step,
      held: this.#isHeld,
      last_error: this.#error,
      destination: last?.to ?? "",
    };
  }

  #readRecord(): LastBackup | undefined {
    return this.#unsaved ?? loadState(this.core, RECORD_PATH, (record) => typeof record.settled === "string");
  }

  #saveRecord(record: LastBackup): void {
    try {
      saveState(this.core, RECORD_PATH, record);
      this.#unsaved = undefined;
    } catch (error) {
      if (!isCardFull(error)) throw error;
      this.#unsaved = record;
    }
  }

  #loadSchedule(): void {
    if (this.#settled !== undefined) return;
    const last = this.#readRecord();
    this.#settled = last?.settled ?? "";
    this.#wait(last ? 0 : NEW_CARD_GRACE_MS);
  }

  /** Today from 04:00 on, and empty before. */
  #dueDate(): string {
    return (this.core.time.local().getUTCHours() >= BACKUP_HOUR && this.core.time.today()) || "";
  }

  #wait(delayMs: number): void {
    this.#waitingOn = this.#dueDate();
    this.#notBeforeMs = this.core.timers.nowMs() + delayMs;
  }

  async #backUp(): Promise<void> {
    const core = this.core;
    const request = this.#request;
    const run = new BackupRun(core);
    this.#run = run;
    this.#request = "none";
    try {
      while (this.#importer.isBusy) await core.timers.pause(IMPORT_POLL_MS);
      await this.#guestbook.ready();
      const settled = this.#dueDate() || (this.#settled ?? "");
      const { to, date, files, bytes } = await run.run(core.time.today() ?? "", request === "forced");
      this.#settled = settled;
      this.#failures = 0;
      this.#error = "";
      this.#isHeld = false;
      const at = Math.floor(core.time.unixMs() / 1000);
      this.#saveRecord({ to, date, files, bytes, at, settled });
    } catch (error) {
      this.#failed(error, run.isSpoiled ? "none" : request);
    } finally {
      this.#run = undefined;
    }
  }

  #failed(error: unknown, request: "none" | "plain" | "forced"): void {
    const status = error instanceof HttpError ? error.status : 0;
    this.#error = explain(error);
    this.#isHeld = status === LOOKS_BLANK_STATUS;
    this.core.log.write("backup", this.#error);
    const isFinal = this.#isHeld || status === NOWHERE_STATUS;
    if (!isFinal)
      this.core.link.sendEvent("backup-failed", { reason: this.#error.slice(0, MAX_REASON_LENGTH) });
    // A newer request of the owner's does not wait.
    if (this.#request !== "none") return;
    if (!isFinal) this.#request = request;
    this.#wait(isFinal ? HELD_RETRY_MS : Math.min(RETRY_UNIT_MS * (2 ** this.#failures++ - 1), MAX_RETRY_MS));
  }
}
