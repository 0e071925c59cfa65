import * as v from "valibot";

/** One durable value, which costs one row to write. What does not fit the schema reads as absent. */
export class Stored<T> {
  readonly #kv: SyncKvStorage;
  readonly #key: string;
  readonly #schema: v.GenericSchema<unknown, T>;

  /** `key` ends in the format's version, as in `views/1`. */
  constructor(storage: DurableObjectStorage, key: string, schema: v.GenericSchema<unknown, T>) {
    this.#kv = storage.kv;
    this.#key = key;
    this.#schema = schema;
  }

  read(): T | undefined {
    const result = v.safeParse(this.#schema, this.#kv.get(this.#key));
    return result.success ? result.output : undefined;
  }

  write(value: T): void {
    this.#kv.put(this.#key, value);
  }
}
