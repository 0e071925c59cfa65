import { createHash } from "node:crypto";
import { type BoardSpec, ESP32 } from "../../common/boards.ts";
import type { Update, UpdateWriter } from "../../src/board.ts";
import type { Boot } from "./boot.ts";
import { findImageFault } from "./esp-image.ts";

interface Slot {
  /** The image's SHA-256, or `factory` for the one that the board came with. */
  readonly image: string;
  state: "new" | "trial" | "valid";
}

/**
 * The two firmware slots and the bootloader's choice between them. An uploaded image is checked and
 * tracked, but it is ESP32 code: whichever slot boots, the simulator runs this checkout's firmware.
 */
export class Slots {
  running: Slot = { image: "factory", state: "valid" };
  #idle: Slot | undefined;
  #bootsIdleNext = false;
  readonly #spec: BoardSpec;

  constructor(spec = ESP32) {
    this.#spec = spec;
  }

  /** Called at every reset. An image that had its trial and did not confirm is given up. */
  chooseAtBoot(): void {
    const previous = this.running;
    const hasFailed = previous.state === "trial";
    if (this.#idle && (this.#bootsIdleNext || hasFailed)) {
      this.running = this.#idle;
      this.#idle = hasFailed ? undefined : previous;
    }
    this.#bootsIdleNext = false;
    if (this.running.state === "new") this.running.state = "trial";
  }

  open(boot: Boot, restart: () => void): Update {
    return {
      slotBytes: this.#spec.slotBytes,
      begin: () => this.#begin(boot),
      isOnTrial: () => this.running.state === "trial",
      confirm: () => {
        if (boot.isAlive) this.running.state = "valid";
      },
      rollBack: () => {
        if (!this.#idle || !boot.isAlive) throw new Error("the other slot holds no valid image");
        // ESP-IDF puts whichever image is chosen on trial, even one that has run before.
        this.#idle.state = "new";
        this.#bootsIdleNext = true;
        restart();
      },
    };
  }

  #begin(boot: Boot): UpdateWriter {
    // ESP-IDF refuses too: the idle slot is the only way back.
    if (this.running.state === "trial" || !boot.isAlive) throw new Error("the running image is on trial");
    this.#idle = undefined;
    this.#bootsIdleNext = false;
    const lease = boot.hold();
    const pieces: Buffer[] = [];
    let size = 0;
    return {
      write: (bytes) => {
        if (!lease.isOpen) throw new Error("the update is closed");
        if (size + bytes.length > this.#spec.slotBytes) throw new Error("the image is larger than the slot");
        size += bytes.length;
        pieces.push(Buffer.from(bytes));
      },
      activate: () => {
        const image = Buffer.concat(pieces);
        const fault = lease.isOpen ? findImageFault(image, this.#spec.imageChipId) : "abandoned";
        lease.close();
        if (fault) throw new Error(`the image is not valid: ${fault}`);
        this.#idle = { image: createHash("sha256").update(image).digest("hex"), state: "new" };
        this.#bootsIdleNext = true;
      },
      close: () => lease.close(),
    };
  }
}
