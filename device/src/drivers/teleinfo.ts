import { channel, type Entry, type Part, type SerialInput, Thing } from "../api.ts";
import { fieldUnit, fieldValue, type GroupListener, GroupReader } from "./teleinfo-groups.ts";

const SILENCE_MS = 10_000;
const READ_BYTES = 64;

/** At 9600 baud a tick brings 48 bytes. */
const READS_PER_TICK = 8;

/** Room for a three-phase meter in standard mode. */
const MAX_FIELDS_LENGTH = 2048;

/** The meter sends these warnings only while they hold. */
const WARNINGS: readonly string[] = Object.freeze(["ADPS", "PEJP", "ADIR1", "ADIR2", "ADIR3"]);

/** The French electricity meter's customer output. */
export class Teleinfo extends Thing implements GroupListener {
  static readonly keys = ["pin", "mode", "fields"];
  static readonly channels = { power: channel("VA", 0, 0, 99_999, "apparent_power") };
  value: number | null = null;
  readonly #serial: SerialInput;
  readonly #reader = new GroupReader();
  readonly #wanted: readonly unknown[] | undefined;
  /** A line of label, data and revision for each field: one string takes no slots and few bytes. */
  #fields = "\n";
  #warningsInFrame = 0;
  #heardAtMs: number | undefined;
  #hasNewFields = false;
  #hasBytes = false;

  constructor(entry: Entry) {
    super(entry);
    const { fields } = entry.declaration;
    if (
      fields !== undefined &&
      !(Array.isArray(fields) && fields.every((each) => typeof each === "string"))
    ) {
      throw new Error('"fields" must be a list of labels, such as ["PAPP", "HCHP"]');
    }
    this.#wanted = fields;
    const baud = entry.choice("mode", ["historic", "standard"]) === "historic" ? 1200 : 9600;
    this.#serial = entry.serial(baud, this.#noteBytes.bind(this));
  }

  override get isDead(): boolean {
    return this.#heardAtMs === undefined;
  }

  override *parts(since: number): Generator<Part, void> {
    const fields = this.#fields;
    for (let start = 1; start < fields.length; ) {
      const end = fields.indexOf("\n", start);
      const [label = "", data = "", revision = ""] = fields.slice(start, end).split("\t");
      start = end + 1;
      if (this.isDead) yield [label, null, fieldUnit(label)];
      else if (Number.parseInt(revision, 36) > since)
        yield [label, fieldValue(label, data), fieldUnit(label)];
    }
  }

  override mayGainPart(name: string): boolean {
    return this.#wanted?.some((label) => String(label).replace("+", "_") === name) ?? true;
  }

  override poll(): void {
    for (let reads = 0; this.#hasBytes && reads < READS_PER_TICK; reads++) {
      const bytes = new Uint8Array(READ_BYTES);
      const count = this.#serial.read(bytes);
      this.#hasBytes = count > 0;
      this.#reader.feed(bytes.subarray(0, count), this);
    }
    if (this.#heardAtMs === undefined || this.host.core.timers.nowMs() - this.#heardAtMs < SILENCE_MS) return;
    this.#heardAtMs = undefined;
    this.value = null;
    this.host.touch(this);
  }

  onGroup(label: string, data: string): void {
    // Followers have been told that every field is null, so all must be sent again.
    if (this.isDead) this.#fields = "\n";
    this.#heardAtMs = this.host.core.timers.nowMs();
    if (WARNINGS.includes(label)) this.#warningsInFrame |= 1 << WARNINGS.indexOf(label);
    if ((label === "PAPP" || label === "SINSTS") && /^\d+$/.test(data) && Number(data) !== this.value) {
      this.value = Number(data);
      this.host.touch(this);
    }
    if (data && (this.#wanted?.includes(label) ?? true)) this.#store(label.replace("+", "_"), data);
  }

  onFrameEnd(): void {
    for (const [bit, label] of WARNINGS.entries()) {
      if (!((this.#warningsInFrame >> bit) & 1) && this.#fields.includes(`\n${label}\t`))
        this.#store(label, "0");
    }
    this.#warningsInFrame = 0;
    if (this.#hasNewFields) this.host.reshape();
    this.#hasNewFields = false;
  }

  override close(): void {
    this.#serial.close();
  }

  #noteBytes(): void {
    this.#hasBytes = true;
  }

  #store(label: string, data: string): void {
    const fields = this.#fields;
    if (fields.includes(`\n${label}\t${data}\t`)) return;
    const start = fields.indexOf(`\n${label}\t`) + 1 || fields.length;
    const end = fields.indexOf("\n", start) + 1 || fields.length;
    const line = `${label}\t${data}\t${(this.host.revision + 1).toString(36)}\n`;
    if (start === end && fields.length + line.length > MAX_FIELDS_LENGTH) return;
    this.#hasNewFields ||= start === end;
    this.#fields = fields.slice(0, start) + line + fields.slice(end);
    this.host.touch(this);
  }
}
