import type { AppBundle } from "../../host/app/bundle-app.ts";
import type { ResetReason } from "../../src/board.ts";
import { Boot, type CrashReason } from "./boot.ts";
import { createBoard } from "./create-board.ts";
import type { Engine, RunningFirmware } from "./engine.ts";
import type { Hardware } from "./hardware.ts";
import { Radio } from "./radio.ts";
import { Stack } from "./stack.ts";

const RESTART_MS = 50;
/** Long enough that a firmware which crashes at boot does not take the whole computer. */
const CRASH_RESTART_MS = 500;

/** Boots the firmware, and again after each restart, crash and power cut. */
export class Chip {
  boots = 0;
  crashes = 0;
  lastCrash: string | undefined;
  /** Both are undefined while the firmware is not running. */
  stack: Stack | undefined;
  firmware: RunningFirmware | undefined;
  /** The owner's app, from the next boot on. */
  app: AppBundle | undefined;
  readonly #hardware: Hardware;
  readonly #engine: Engine;
  readonly #onBoot: () => void;
  #isPowered = false;
  #pendingBoot: NodeJS.Timeout | undefined;

  constructor(hardware: Hardware, engine: Engine, onBoot: () => void = () => {}) {
    this.#hardware = hardware;
    this.#engine = engine;
    this.#onBoot = onBoot;
  }

  setPower(isOn: boolean): void {
    if (isOn === this.#isPowered) return;
    this.#isPowered = isOn;
    this.#halt();
    if (!isOn) return;
    this.#hardware.time.setWall(0);
    this.#boot("power-on");
  }

  crash(error: unknown, reason: CrashReason = "crash"): void {
    if (!this.stack) return;
    this.crashes++;
    this.lastCrash = error instanceof Error ? (error.stack ?? error.message) : String(error);
    this.#hardware.print(`The firmware crashed: ${this.lastCrash}`);
    this.#reset(reason, CRASH_RESTART_MS);
  }

  #reset(reason: ResetReason, delayMs: number): void {
    this.#halt();
    this.#pendingBoot = setTimeout(() => this.#boot(reason), delayMs);
  }

  #halt(): void {
    clearTimeout(this.#pendingBoot);
    const boot = this.stack?.boot;
    this.stack = undefined;
    this.firmware = undefined;
    boot?.end();
  }

  #boot(reason: ResetReason): void {
    const hardware = this.#hardware;
    this.boots++;
    hardware.slots.chooseAtBoot();
    if (hardware.conditions.updateCrashes && hardware.slots.running.state === "trial") {
      hardware.print("The new image crashed at boot.");
      this.#reset("crash", RESTART_MS);
      return;
    }
    const boot = new Boot(this.crash.bind(this));
    const stack = new Stack(boot, hardware, new Radio(boot, hardware));
    this.stack = stack;
    const restart = (): void => {
      if (boot.isAlive) this.#reset("restart", RESTART_MS);
    };
    boot.call(() => {
      this.#onBoot();
      const firmware = this.#engine.run(createBoard(stack, reason, restart), boot, this.app);
      if (boot.isAlive) this.firmware = firmware;
    });
  }
}
