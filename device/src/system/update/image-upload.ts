import { toHex } from "#shared/text";
import { describeError, HttpError } from "../../../common/errors.ts";
import type { Core } from "../../base/core.ts";
import type { Hash, UpdateWriter } from "../../board.ts";
import type { UploadListener } from "../admin/multipart.ts";
import { badImage, checkOpening, DigestCheck, OPENING_BYTES } from "./image-check.ts";
import { UNFINISHED, writeRecord } from "./record.ts";

type Needs = Pick<Core, "board" | "log">;

export function tooLarge(slotBytes: number): HttpError {
  return new HttpError(413, `The image is larger than the slot's ${slotBytes} bytes.`);
}

/** One image on its way to the idle slot. A file of the wrong kind leaves the slot, and the way back, alone. */
export class ImageUpload implements UploadListener {
  receivedBytes = 0;
  readonly #core: Needs;
  readonly #opening = new Uint8Array(OPENING_BYTES);
  readonly #check: DigestCheck;
  readonly #fileHash: Hash;
  #expected = "";
  #writer: UpdateWriter | undefined;
  #failure: HttpError | undefined;

  constructor(core: Needs) {
    this.#core = core;
    this.#check = new DigestCheck(core.board.crypto);
    this.#fileHash = core.board.crypto.createHash("sha256");
  }

  get hasTouchedSlot(): boolean {
    return this.#writer !== undefined;
  }

  /** Takes the digest alone, or a whole line of `sha256sum`. An empty one asks for no check. */
  expectSha256(typed: string): void {
    const hex = typed.trim().toLowerCase();
    if (hex === "") return;
    if (!/^[\da-f]{64}(\s|$)/.test(hex))
      this.#failure ??= new HttpError(400, "sha256 must be 64 hex digits.");
    this.#expected = hex.slice(0, 64);
  }

  onField(name: string, value: string): void {
    if (name === "sha256") this.expectSha256(value);
  }

  onFile(): void {}

  /** After a failure the rest is read and dropped, since a browser hears no answer until it has sent it all. */
  onData(piece: Uint8Array): void {
    try {
      if (!this.#failure) this.#store(piece);
    } catch (error) {
      this.#failure =
        error instanceof HttpError
          ? error
          : new HttpError(500, `The image could not be written: ${describeError(error)}.`);
    }
    this.receivedBytes += piece.length;
  }

  /** Checks the whole image and makes it the one to boot next. Returns the file's SHA-256. */
  activate(): string {
    if (this.#failure) throw this.#failure;
    if (!this.#writer) throw badImage(`it has only ${this.receivedBytes} bytes`);
    this.#check.finish();
    const sha256 = toHex(this.#fileHash.digest());
    if (this.#expected && sha256 !== this.#expected) {
      throw badImage(`its SHA-256 is ${sha256}, not the one given`);
    }
    writeRecord(this.#core, "pending", "", sha256);
    try {
      this.#writer.activate();
    } catch (error) {
      throw badImage(`the chip's own check failed (${describeError(error)})`);
    }
    return sha256;
  }

  close(): void {
    this.#writer?.close();
  }

  #store(piece: Uint8Array): void {
    const { update } = this.#core.board;
    if (this.receivedBytes + piece.length > update.slotBytes) throw tooLarge(update.slotBytes);
    this.#fileHash.update(piece);
    this.#check.feed(piece);
    if (this.#writer) {
      this.#writer.write(piece);
      return;
    }
    const missing = OPENING_BYTES - this.receivedBytes;
    this.#opening.set(piece.subarray(0, missing), this.receivedBytes);
    if (piece.length < missing) return;
    checkOpening(this.#opening, this.#core.board.spec);
    // Written first, so that it is also true after a power cut.
    writeRecord(this.#core, "failed", UNFINISHED, "");
    const writer = update.begin();
    this.#writer = writer;
    writer.write(this.#opening);
    if (piece.length > missing) writer.write(piece.subarray(missing));
  }
}
