import { isRecord } from "#shared/json";
import { badValue, type Entry, isWhole, type Output, type PixelStrip, Thing } from "../api.ts";

const CHANNELS: readonly string[] = Object.freeze(["red", "green", "blue"]);
const WHITE = 0xffffff;
const MAX_PIXELS = 300;
const COLOR_FORMS = 'a colour such as "#ff8800" or [255, 136, 0]';
const WRITE_FORMS = `true, false, "toggle", ${COLOR_FORMS}, or {"color": …, "brightness": 0 to 255}`;

function parseColor(value: unknown): number | undefined {
  if (typeof value === "string")
    return /^#[\da-f]{6}$/i.test(value) ? Number(`0x${value.slice(1)}`) : undefined;
  if (!Array.isArray(value) || value.length !== 3 || !value.every((each) => isWhole(each, 0, 255)))
    return undefined;
  return value.reduce((color, level) => (color << 8) | level, 0);
}

function brightnessOf(color: number): number {
  return Math.max(color >> 16, (color >> 8) & 255, color & 255);
}

/** The tint with its strongest channel at that level. */
function dim(tint: number, brightness: number): number {
  const scale = brightness / (brightnessOf(tint) || 1);
  let color = 0;
  for (let shift = 0; shift <= 16; shift += 8) color |= Math.round(((tint >> shift) & 255) * scale) << shift;
  return color;
}

/** Three PWM pins that behave as one pixel. */
class PwmLed implements PixelStrip {
  readonly #outputs: readonly Output[];
  readonly #polarity: number;

  constructor(entry: Entry) {
    entry.roles(CHANNELS);
    this.#polarity = entry.flag("invert") ? WHITE : 0;
    this.#outputs = CHANNELS.map((role) => entry.pwm(this.#polarity & 255, role));
  }

  fill(color: number): void {
    const levels = color ^ this.#polarity;
    for (const [index, output] of this.#outputs.entries()) output.write((levels >> (16 - 8 * index)) & 255);
  }

  close(): void {
    // A closed pin is only ever high or low, and a dim colour must not become a bright one.
    this.fill(0);
    for (const output of this.#outputs) output.close();
  }
}

function openLight(entry: Entry): PixelStrip {
  const { pins, pin, pixels } = entry.declaration;
  if (pins === undefined) {
    if (entry.flag("invert")) throw new Error('"invert" is for "pins", not for a strip');
    return entry.hold(entry.io.openPixels(entry.pin("output"), entry.whole("pixels", 1, MAX_PIXELS)));
  }
  if ((pin ?? pixels) !== undefined) throw new Error('give either "pins", or "pin" and "pixels"');
  return new PwmLed(entry);
}

/** A colour, on an RGB LED or a NeoPixel strip. */
export class Rgb extends Thing {
  static readonly keys = ["pins", "invert", "pin", "pixels", "initial"];
  static readonly drivesPins = true;
  readonly #light: PixelStrip;
  #color: number;
  /** The colour last chosen, kept apart from its brightness because dimming rounds the hue away. */
  #tint: number;
  #brightness: number;

  constructor(entry: Entry) {
    super(entry);
    const initial = parseColor(entry.declaration.initial ?? "#000000");
    if (initial === undefined) throw new Error(`"initial" must be ${COLOR_FORMS}`);
    this.#color = initial;
    this.#tint = initial || WHITE;
    this.#brightness = brightnessOf(this.#tint);
    this.#light = openLight(entry);
    this.#light.fill(initial);
  }

  get value(): string {
    return `#${this.#color.toString(16).padStart(6, "0")}`;
  }

  override write(value: unknown): void {
    if (value === "toggle") this.write(this.#color === 0);
    else if (typeof value === "boolean") this.#shine(value ? this.#tint : 0, this.#brightness);
    else if (isRecord(value)) {
      const tint = (value.color ?? null) === null ? this.#tint : parseColor(value.color);
      const brightness = value.brightness ?? this.#brightness;
      const hasOtherKey = Object.keys(value).some((key) => key !== "color" && key !== "brightness");
      if (tint === undefined || !isWhole(brightness, 0, 255) || hasOtherKey) throw badValue(WRITE_FORMS);
      this.#shine(tint, brightness);
    } else {
      const color = parseColor(value);
      if (color === undefined) throw badValue(WRITE_FORMS);
      this.#shine(color, brightnessOf(color));
    }
  }

  override makeSafe(): void {
    this.write(this.declaration.initial ?? false);
  }

  override close(): void {
    this.#light.close();
  }

  #shine(tint: number, brightness: number): void {
    const color = dim(tint, brightness);
    if (color !== 0) {
      this.#tint = tint;
      this.#brightness = brightness;
    }
    // A slider passes the faintest levels on its way to 0, and "on" must not come back to those.
    if (brightness === 0 && tint !== 0) this.#brightness = brightnessOf(this.#tint);
    if (color === this.#color) return;
    this.#light.fill(color);
    this.#color = color;
    this.host.touch(this);
  }
}
