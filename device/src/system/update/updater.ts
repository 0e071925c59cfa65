import type { UpdateStatus } from "../../../common/admin-api.ts";
import { describeError, HttpError } from "../../../common/errors.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import type { ResetReason } from "../../board.ts";
import { parameter } from "../../net/http/input.ts";
import type { Request, RequestHandler } from "../../net/http/message.ts";
import type { Station } from "../../net/wifi/station.ts";
import { readUpload } from "../admin/multipart.ts";
import { forgetCrashesOnceStable } from "./crash-count.ts";
import { ImageUpload, tooLarge } from "./image-upload.ts";
import { readRecord, UNFINISHED, writeRecord } from "./record.ts";
import { Trial } from "./trial.ts";

/** Time for an answer to leave the chip. */
export const RESTART_DELAY_MS = 1000;

/** What a multipart form may add to the image's size. */
const FORM_OVERHEAD_BYTES = 4096;

const BUSY = Object.freeze({
  receiving: "An update is being uploaded.",
  restarting: "The chip is about to restart.",
  trial: "The running firmware is still on trial. Try again in a minute, or roll it back.",
});

export type UpdaterCore = Pick<Core, "board" | "config" | "lifecycle" | "log" | "storage" | "timers">;

function describeEarlyEnd(resetReason: ResetReason): string {
  if (resetReason === "power-on" || resetReason === "brownout") return "The power failed during the trial.";
  return `The new firmware ${resetReason === "restart" ? "restarted" : "crashed"} during its trial.`;
}

/** Installs firmware, one image at a time, and goes back to the one before. */
export class Updater {
  readonly core: UpdaterCore;
  readonly isSafeMode: boolean;
  #upload: ImageUpload | undefined;
  #trial: Trial | undefined;
  #isRestarting = false;

  constructor(core: UpdaterCore, isSafeMode = false) {
    this.core = core;
    this.isSafeMode = isSafeMode;
    const { flash, system, update } = core.board;
    const last = readRecord(flash);
    // Reworded, so that only this boot takes a crash for the upload's.
    if (last?.reason === UNFINISHED) writeRecord(core, "failed", "The chip restarted during the upload.");
    if (last?.outcome !== "pending" || update.isOnTrial()) return;
    const reason = describeEarlyEnd(system.resetReason);
    writeRecord(core, "rolled-back", reason);
    core.log.write("update", `${reason} The old one is back.`);
  }

  get state(): UpdateStatus["state"] {
    if (this.#isRestarting) return "restarting";
    if (this.#upload) return "receiving";
    return this.core.board.update.isOnTrial() ? "trial" : "idle";
  }

  /** Call last in a normal boot. `door` is what the LAN server asks. */
  watchBoot(station: Station, door: RequestHandler): void {
    forgetCrashesOnceStable(this.core);
    if (this.core.board.update.isOnTrial()) this.#trial = new Trial(this.core, station, door);
  }

  status(): UpdateStatus {
    const { state } = this;
    const last = readRecord(this.core.board.flash) ?? null;
    const hasPrevious = last?.outcome === "confirmed" || last?.outcome === "reverted";
    return {
      version: FIRMWARE_VERSION,
      state,
      safeMode: this.isSafeMode,
      slotBytes: this.core.board.update.slotBytes,
      receivedBytes: this.#upload?.receivedBytes ?? 0,
      trialSecondsLeft: state === "trial" ? (this.#trial?.secondsLeft ?? null) : null,
      canRollBack: state === "trial" || (state === "idle" && hasPrevious),
      last,
    };
  }

  /** Streams the request's image to the idle slot. If it resolves, the chip is about to restart into it. */
  async install(request: Request): Promise<{ sha256: string; bytes: number }> {
    const { state, core } = this;
    if (state !== "idle") throw new HttpError(409, BUSY[state]);
    const { slotBytes } = core.board.update;
    if (Number(request.header("content-length")) > slotBytes + FORM_OVERHEAD_BYTES) throw tooLarge(slotBytes);
    const upload = new ImageUpload(core);
    this.#upload = upload;
    try {
      upload.expectSha256(parameter(request.query, "sha256") ?? "");
      await readUpload(request, upload);
      const sha256 = upload.activate();
      this.#restartSoon(() => core.lifecycle.restartNow(`new firmware ${sha256}`));
      return { sha256, bytes: upload.receivedBytes };
    } catch (error) {
      if (upload.hasTouchedSlot) writeRecord(core, "failed", describeError(error), "");
      core.log.failure("update", error);
      throw error;
    } finally {
      this.#upload = undefined;
      upload.close();
    }
  }

  /** Restarts into the firmware that ran before this one, once the answer is out. */
  rollBack(): void {
    const { state, canRollBack } = this.status();
    if (canRollBack) this.#restartSoon(this.#switchBack.bind(this));
    else
      throw new HttpError(
        409,
        state === "idle" ? "There is no earlier firmware to go back to." : BUSY[state],
      );
  }

  /** Restarts once the answer is out, unless that would spoil an update. */
  restart(reason: string): void {
    const { state } = this;
    if (state !== "idle") throw new HttpError(409, BUSY[state]);
    this.#restartSoon(() => this.core.lifecycle.restartNow(reason));
  }

  #restartSoon(restart: () => void): void {
    this.#isRestarting = true;
    this.core.timers.after(RESTART_DELAY_MS, "update", restart);
  }

  #switchBack(): void {
    const { board, lifecycle, log } = this.core;
    const reason = "The owner went back to the firmware before.";
    if (board.update.isOnTrial()) {
      writeRecord(this.core, "rolled-back", reason);
      lifecycle.restartNow(reason);
      return;
    }
    writeRecord(this.core, "reverted", reason);
    lifecycle.flush(true);
    log.write("restart", reason);
    try {
      board.update.rollBack();
    } catch (error) {
      this.#isRestarting = false;
      writeRecord(this.core, "failed", `Going back failed: ${describeError(error)}.`);
      log.failure("update", error);
    }
  }
}
