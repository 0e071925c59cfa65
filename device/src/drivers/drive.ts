import { isRecord } from "#shared/json";
import {
  badValue,
  type Closable,
  type Entry,
  HttpError,
  isBetween,
  NUMBER,
  type Output,
  type Part,
  Thing,
  type Writer,
  within,
} from "../api.ts";
import { MAX_DUTY } from "./pwm.ts";

const ROLES: readonly string[] = Object.freeze(["left_forward", "left_back", "right_forward", "right_back"]);
const SILENCE_MS = 500;
const FULL = 100;

/** A rover's two motors, with one seat and a dead man's handle. */
export class Drive extends Thing {
  static readonly keys = ["pins", "hz", "max"];
  static readonly channels = { speed: within(NUMBER, -FULL, FULL) };
  static readonly drivesPins = true;
  value = 0;
  readonly #outputs: readonly Output[];
  readonly #maxDuty: number;
  #steering = 0;
  #driver: string | undefined;
  #deadline: Closable | undefined;

  constructor(entry: Entry) {
    super(entry);
    this.#maxDuty = entry.whole("max", 1, MAX_DUTY, MAX_DUTY);
    entry.roles(ROLES);
    this.#outputs = ROLES.map((role) => entry.pwm(0, role));
  }

  override parts(): Part[] {
    return [
      ["speed", this.value],
      ["steering", this.#steering],
      ["taken", this.#driver !== undefined],
    ];
  }

  override write(value: unknown, { address }: Writer): void {
    if (!isRecord(value) || !isBetween(value.speed, -FULL, FULL) || !isBetween(value.steering, -FULL, FULL)) {
      throw badValue(`{"speed": …, "steering": …}, each from -${FULL} to ${FULL}`);
    }
    if ((this.#driver ?? address) !== address) throw new HttpError(409, "Somebody else is driving.");
    this.#command(address, value.speed, value.steering);
  }

  override onWriterLeft({ address }: Writer): void {
    if (this.#driver === address) this.makeSafe();
  }

  override makeSafe(): void {
    this.#command(undefined, 0, 0);
  }

  override close(): void {
    for (const output of this.#outputs) output.close();
  }

  #command(driver: string | undefined, speed: number, steering: number): void {
    this.#deadline?.close();
    this.#deadline =
      driver === undefined
        ? undefined
        : this.host.core.timers.after(SILENCE_MS, this.id, () => this.makeSafe());
    if (driver === this.#driver && speed === this.value && steering === this.#steering) return;
    this.#driver = driver;
    this.value = speed;
    this.#steering = steering;
    // Scaling both sides keeps the curve where one of them would pass full power.
    const scale = this.#maxDuty / Math.max(FULL, Math.abs(speed) + Math.abs(steering));
    this.#turnMotor(0, (speed + steering) * scale);
    this.#turnMotor(2, (speed - steering) * scale);
    this.host.touch(this);
  }

  /** The idle input goes low first: both at once would brake. */
  #turnMotor(forwardIndex: number, duty: number): void {
    this.#outputs[forwardIndex + (duty < 0 ? 0 : 1)]?.write(0);
    this.#outputs[forwardIndex + (duty < 0 ? 1 : 0)]?.write(Math.round(Math.abs(duty)));
  }
}
