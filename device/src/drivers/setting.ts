import { isRecord } from "#shared/json";
import {
  badValue,
  type Channels,
  type Entry,
  FLAG,
  NUMBER,
  readReplacedJson,
  removeIfPresent,
  replaceFile,
  StorageError,
  Thing,
  type Value,
} from "../api.ts";
import { checkSetting, defaultOf, unmetExpectation } from "./setting-rules.ts";

const FOLDER = "/data/settings";
const SECRET_FOLDER = "/data/secrets/settings";
const FORMAT_VERSION = 1;
const MAX_FILE_BYTES = 2048;

/** A value that the owner chooses, saved in a file of its own. */
export class Setting extends Thing {
  static readonly keys = [
    "type",
    "default",
    "max_length",
    "min",
    "max",
    "step",
    "choices",
    "read_only",
    "secret",
  ];
  /** A secret's is always null, so no road can give it away. */
  value: Value = null;
  #hasSecret = false;

  constructor(entry: Entry) {
    super(entry);
    checkSetting(entry);
    this.onMounted();
  }

  override get channels(): Channels {
    const { type, secret } = this.declaration;
    if (secret || (type !== "flag" && type !== "number")) return super.channels;
    return { value: type === "flag" ? FLAG : NUMBER };
  }

  override get isDead(): boolean {
    return false;
  }

  override get isWritable(): boolean {
    return !this.declaration.read_only;
  }

  override get naturalLabel(): string | null {
    if (this.value !== null) return null;
    return this.#hasSecret ? "Set" : "Not set";
  }

  override write(value: unknown): void {
    const { declaration } = this;
    const expectation = unmetExpectation(declaration, value);
    if (expectation) throw badValue(expectation);
    const folder = declaration.secret ? SECRET_FOLDER : FOLDER;
    if (!this.host.core.storage.available) throw new StorageError("absent", folder);
    if (value !== this.#read(folder)) this.#save(folder, value);
    this.#take(value);
  }

  override onMounted(): void {
    const { declaration } = this;
    if (declaration.secret) this.#hideEarlierValue();
    const saved = declaration.read_only ? undefined : this.#read(declaration.secret ? SECRET_FOLDER : FOLDER);
    const fallback = declaration.secret ? "" : defaultOf(declaration);
    this.#take(unmetExpectation(declaration, saved) ? fallback : saved);
  }

  #take(value: unknown): void {
    const wasShown = this.value ?? this.#hasSecret;
    if (this.declaration.secret) this.#hasSecret = value !== "";
    else this.value = value as Value;
    if ((this.value ?? this.#hasSecret) !== wasShown) this.host.touch(this);
  }

  /** A setting that has become secret must leave the folder that is backed up. */
  #hideEarlierValue(): void {
    const earlier = this.#read(FOLDER);
    if (earlier !== undefined) this.#save(SECRET_FOLDER, earlier);
    removeIfPresent(this.host.core.storage.volume, `${FOLDER}/${this.id}.json`);
  }

  #read(folder: string): unknown {
    const path = `${folder}/${this.id}.json`;
    try {
      const saved = readReplacedJson(this.host.core.storage.volume, path, MAX_FILE_BYTES);
      return isRecord(saved) && saved.version === FORMAT_VERSION ? saved.value : undefined;
    } catch (error) {
      if (error instanceof StorageError) throw error;
      this.host.core.log.write("things", `${path} is damaged, so the default is used`);
      return undefined;
    }
  }

  #save(folder: string, value: unknown): void {
    const content = `${JSON.stringify({ version: FORMAT_VERSION, value })}\n`;
    replaceFile(this.host.core.storage.volume, `${folder}/${this.id}.json`, content);
  }
}
