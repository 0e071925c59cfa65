import Analog from "embedded:io/analog";
import Digital from "embedded:io/digital";
import PWM from "embedded:io/pwm";
import NeoPixel from "neopixel";
import Timer from "timer";
import type { BoardSpec } from "../../common/boards.ts";
import { pinProblem } from "../../common/config/pins.ts";
import type {
  Closable,
  I2cDevice,
  Input,
  Io,
  OneWire,
  Output,
  PixelStrip,
  SerialOptions,
  SerialPort,
  Strobe,
} from "../../src/board.ts";
import { I2cBus } from "./i2c.ts";
import { OneWirePin } from "./one-wire.ts";
import { PulseCounter, PulseStrobe } from "./pulses.ts";

const SERIAL_POLL_MS = 50;
/** From the 80 MHz clock, which all of an S3's timers must share, ten bits reach down to here. Below, it takes fourteen. */
const MIN_TEN_BIT_HZ = 77;

/** Lets go of every pin that the last boot drove, as a power cut would. */
export function releaseOutputs(spec: BoardSpec): void {
  for (let pin = 0; pin < spec.pinUses.length; pin++)
    if (!pinProblem(pin, "output", spec)) native("xs_output_release")(pin);
  native("xs_pwm_reset")();
}

// The typings lack `close` on several classes, and some options. Spreading gets those past the checker.
export class ChipIo implements Io {
  readonly #i2c = new I2cBus();

  openI2c(data: number, clock: number, address: number): I2cDevice {
    return this.#i2c.open(data, clock, address);
  }

  openInput(pin: number, pull: "none" | "up" | "down"): Input {
    const mode =
      pull === "up" ? Digital.InputPullUp : pull === "down" ? Digital.InputPullDown : Digital.Input;
    return new Digital({ pin, mode });
  }

  openOutput(pin: number, initial: number): Output {
    return new DigitalOutput(pin, initial);
  }

  openAnalog(pin: number): Input {
    return new AnalogInput(pin);
  }

  openPwm(pin: number, hz: number): Output {
    return new PwmOutput(pin, hz);
  }

  openPulseCounter(pin: number): Input {
    return new PulseCounter(pin);
  }

  openStrobe(pulsePin: number, ledPin: number): Strobe {
    return new PulseStrobe(pulsePin, ledPin);
  }

  openOneWire(pin: number): OneWire {
    return new OneWirePin(pin);
  }

  openPixels(pin: number, count: number): PixelStrip {
    return new Pixels(pin, count);
  }

  openSerial(options: SerialOptions, onReadable: () => void): SerialPort {
    return new Uart(options, onReadable);
  }
}

class AnalogInput implements Input {
  readonly #analog: Analog & Closable;

  constructor(pin: number) {
    // Raw counts. The SDK's calibration would end the range at 2.45 V.
    this.#analog = new Analog({ pin, ...{ esp32: { calibrated: false } } }) as Analog & Closable;
  }

  read(): number {
    const value: number | undefined = this.#analog.read();
    if (value === undefined) throw new Error("the converter is busy");
    return value;
  }

  close(): void {
    this.#analog.close();
  }
}

class DigitalOutput implements Output {
  readonly #digital: Digital;
  #pin: number | undefined;
  #level: number;

  constructor(pin: number, initial: number) {
    this.#digital = new Digital({ pin, mode: Digital.Output, ...{ initialValue: initial } });
    this.#pin = pin;
    this.#level = initial;
  }

  write(value: number): void {
    this.#digital.write(value ? 1 : 0);
    this.#level = value;
  }

  /** The SDK's `close` leaves the pin to a pull-up, which can switch a load on. */
  close(): void {
    this.#digital.close();
    if (this.#pin !== undefined) native("xs_output_hold")(this.#pin, this.#level);
    this.#pin = undefined;
  }
}

class PwmOutput implements Output {
  readonly #pwm: PWM & Closable;
  #pin: number | undefined;
  #duty = 0;

  constructor(pin: number, hz: number) {
    this.#pin = pin;
    this.#pwm = new PWM({ pin, hz, ...{ resolution: hz < MIN_TEN_BIT_HZ ? 14 : 10 } }) as PWM & Closable;
  }

  write(value: number): void {
    this.#pwm.write(Math.round((value * (2 ** this.#pwm.resolution - 1)) / 255));
    this.#duty = value;
  }

  /** The SDK's `close` leaves the pin low, and on a channel that the next PWM may get. So the pin leaves first. */
  close(): void {
    if (this.#pin !== undefined) native("xs_output_hold")(this.#pin, this.#duty === 255);
    this.#pin = undefined;
    this.#pwm.close();
  }
}

class Pixels implements PixelStrip {
  #strip: NeoPixel | undefined;

  constructor(pin: number, length: number) {
    this.#strip = new NeoPixel({ pin, length, order: "GRB" });
    this.#strip.brightness = 255;
  }

  fill(color: number): void {
    this.#strip?.fill(this.#strip.makeRGB(color >> 16, (color >> 8) & 0xff, color & 0xff));
    this.#strip?.update();
  }

  close(): void {
    this.#strip?.close();
    this.#strip = undefined;
  }
}

class Uart implements SerialPort {
  readonly #port: number;
  readonly #canSend: boolean;
  #poll: Timer | undefined;

  constructor({ receivePin, sendPin = -1, baud }: SerialOptions, onReadable: () => void) {
    this.#port = native<number>("xs_serial_open")(receivePin, baud, sendPin);
    this.#canSend = sendPin >= 0;
    this.#poll = Timer.repeat(() => {
      if (native<number>("xs_serial_waiting")(this.#port) > 0) onReadable();
    }, SERIAL_POLL_MS);
  }

  read(into: Uint8Array): number {
    return this.#poll ? native<number>("xs_serial_read")(this.#port, into) : 0;
  }

  write(bytes: Uint8Array): number {
    return this.#poll && this.#canSend ? native<number>("xs_serial_write")(this.#port, bytes) : 0;
  }

  close(): void {
    if (!this.#poll) return;
    Timer.clear(this.#poll);
    this.#poll = undefined;
    native("xs_serial_close")(this.#port);
  }
}
