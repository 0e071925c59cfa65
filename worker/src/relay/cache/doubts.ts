import * as v from "valibot";
import { Stored } from "../../common/stored.ts";

/** The saved copies that may hold what the owner has withdrawn, by body id. They all share one row. */
export class Doubts {
  readonly #stored: Stored<string[]>;
  #loaded: Set<string> | undefined;
  #state: "read" | "changed" | "saved" = "read";

  constructor(storage: DurableObjectStorage) {
    this.#stored = new Stored(storage, "doubts/1", v.array(v.string()));
  }

  get ids(): ReadonlySet<string> {
    return this.#ids;
  }

  add(bodyId: string): void {
    if (!this.#ids.has(bodyId)) this.#state = "changed";
    this.#ids.add(bodyId);
  }

  remove(bodyId: string): void {
    if (this.#ids.delete(bodyId)) this.#state = "changed";
  }

  /** Returns whether every doubt will outlast the object. */
  save(): boolean {
    return this.#state !== "changed" || this.#write();
  }

  /** While storage refuses writes, an earlier life of the object may have had doubts that it could not save. */
  isComplete(): boolean {
    return this.#state === "saved" || this.#write();
  }

  get #ids(): Set<string> {
    this.#loaded ??= new Set(this.#stored.read());
    return this.#loaded;
  }

  #write(): boolean {
    try {
      this.#stored.write([...this.#ids]);
    } catch (error) {
      console.warn("The doubted copies could not be recorded", error);
      return false;
    }
    this.#state = "saved";
    return true;
  }
}
