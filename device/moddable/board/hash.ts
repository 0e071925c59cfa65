import type { Hash } from "../../src/board.ts";

class NativeHash implements Hash {
  /** One that is never finished is freed by the collector. */
  readonly #handle: object;

  constructor(isSha1: boolean) {
    this.#handle = native<object>("xs_hash_open")(isSha1);
  }

  update(bytes: Uint8Array): void {
    native("xs_hash_update")(this.#handle, bytes);
  }

  digest(): Uint8Array {
    return new Uint8Array(native<ArrayBuffer>("xs_hash_finish")(this.#handle));
  }
}

/** A hash by mbedTLS. */
export function createHash(algorithm: "sha1" | "sha256"): Hash {
  return new NativeHash(algorithm === "sha1");
}
