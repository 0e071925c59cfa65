import * as v from "valibot";
import { pinProblem } from "../../common/config/pins.ts";
import type { Chip } from "../board/chip.ts";
import { MAX_ANALOG_LEVEL, TOTAL_HEAP_BYTES } from "../board/conditions.ts";
import type { Hardware } from "../board/hardware.ts";
import { ALL_PLUGS } from "../board/wiring.ts";

const MAX_SERIAL_BYTES = 4096;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;

function between(min: number, max: number) {
  const message = `must be a number from ${min} to ${max}`;
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

function wholeUpTo(max: number) {
  return v.pipe(between(0, max), v.integer("must be a whole number"));
}

function byPin<Value extends v.GenericSchema>(value: Value) {
  const message = 'must be an object such as {"36": …}';
  return v.pipe(
    v.custom<Record<string, v.InferInput<Value>>>((input) => !Array.isArray(input), message),
    v.record(v.pipe(v.string(), v.regex(/^\d+$/, "is not a pin")), value, message),
  );
}

/** NaN unless `text` is a real time. One without a zone is UTC, whatever this computer's zone is. */
function parseIsoTime(text: string): number {
  const [, date = "", time = "00:00", zone = "Z"] = ISO_TIME.exec(text) ?? [];
  const isRealDay = new Date(date).toJSON()?.startsWith(date);
  return isRealDay ? Date.parse(`${date}T${time}${zone}`) : NaN;
}

const flag = v.boolean("must be true or false");
const TIME_MESSAGE = "must be an ISO time such as 2027-03-14T09:30:00Z";

// The sensors' ranges are wider than what is plausible, so that the firmware's checks can be tried.
const FIELDS = {
  temperatureC: between(-273, 1000),
  humidityPercent: between(0, 100),
  pressureHpa: between(0, 2000),
  co2Ppm: between(0, 65_535),
  vocPpb: between(0, 65_535),
  lightLux: between(0, 200_000),
  lightKelvin: between(1000, 20_000),
  fanRpm: between(0, 100_000),
  meterVa: wholeUpTo(36_000),
  unplugged: v.array(v.picklist(ALL_PLUGS, `must be one of ${ALL_PLUGS.join(", ")}`), "must be an array"),
  wifi: flag,
  power: flag,
  cardFull: flag,
  linkBytesPerSecond: between(0, 1e12),
  linkRoundTripMs: between(0, 60_000),
  linkSilent: flag,
  clock: v.pipe(
    v.string(TIME_MESSAGE),
    v.check((text) => parseIsoTime(text) >= 0, TIME_MESSAGE),
  ),
  ntp: flag,
  networks: v.nullable(
    v.array(
      v.strictObject({
        ssid: v.pipe(v.string(), v.minLength(1), v.maxBytes(32)),
        password: v.optional(v.pipe(v.string(), v.maxBytes(64)), ""),
        rssi: v.optional(between(-100, 0), -55),
      }),
      "must be null or an array of {ssid, password, rssi}",
    ),
  ),
  pins: byPin(wholeUpTo(MAX_ANALOG_LEVEL)),
  pulses: byPin(wholeUpTo(1_000_000)),
  serial: byPin(
    v.union(
      [
        v.pipe(v.string(), v.maxBytes(MAX_SERIAL_BYTES)),
        v.pipe(v.array(wholeUpTo(255)), v.maxLength(MAX_SERIAL_BYTES)),
      ],
      `must be text or an array of bytes, up to ${MAX_SERIAL_BYTES} long`,
    ),
  ),
  freeHeapBytes: wholeUpTo(TOTAL_HEAP_BYTES),
  updateCrashes: flag,
  mailFails: flag,
  weatherFails: flag,
  webhookFails: flag,
};

const SettingsSchema = v.partial(
  v.strictObject(FIELDS, `is not a setting. These are: ${Object.keys(FIELDS).join(", ")}`),
);

/** What `POST /set` takes. */
export type Settings = v.InferInput<typeof SettingsSchema>;

export class SettingsError extends Error {}

function parseSettings(input: unknown): v.InferOutput<typeof SettingsSchema> {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new SettingsError("The settings must be a JSON object");
  }
  const given = Object.entries(input).filter(([, value]) => value !== undefined);
  const result = v.safeParse(SettingsSchema, Object.fromEntries(given));
  if (result.success) return result.output;
  throw new SettingsError(
    result.issues.map((issue) => `${v.getDotPath(issue)}: ${issue.message}`).join("\n"),
  );
}

/** Applies all of the settings, or throws `SettingsError` and applies none. */
export function applySettings(hardware: Hardware, chip: Chip, input: unknown): void {
  const { clock, pins = {}, pulses = {}, serial = {}, ...conditions } = parseSettings(input);
  for (const [key, values] of Object.entries({ pins, pulses, serial })) {
    const unfit = Object.keys(values).find((pin) => pinProblem(Number(pin), "input", hardware.spec));
    if (unfit)
      throw new SettingsError(`${key}.${unfit}: is not a pin that the ${hardware.spec.chipFamily} has free`);
  }
  // Power goes first and comes back last, so that the firmware sees nothing of the steps between.
  if (conditions.power === false) chip.setPower(false);
  Object.assign(hardware.conditions, conditions);
  if (clock !== undefined) hardware.time.step(parseIsoTime(clock));
  for (const [pin, level] of Object.entries(pins)) hardware.pins.at(Number(pin)).change("applied", level);
  for (const [pin, count] of Object.entries(pulses)) hardware.pins.at(Number(pin)).rises += count;
  hardware.bus.drain();
  hardware.attachments.drain();
  hardware.announceChange();
  chip.setPower(hardware.conditions.power);
  for (const [pin, data] of Object.entries(serial)) {
    hardware.pins.get(Number(pin))?.onSerial?.(Buffer.from(data));
  }
}
