import type { BoardSpec } from "../../common/boards.ts";
import { pinProblem } from "../../common/config/pins.ts";
import type {
  Input,
  Io,
  OneWire,
  Output,
  PixelStrip,
  SerialOptions,
  SerialPort,
  Strobe,
} from "../../src/board.ts";
import { createWire, type Ds18b20 } from "../parts/ds18b20.ts";
import type { Boot, Lease } from "./boot.ts";
import { MAX_DUTY } from "./conditions.ts";
import type { Heap } from "./heap.ts";
import type { Flash, PinMode } from "./reports.ts";

const SERIAL_BUFFER_BYTES = 4096;
const SERIAL_FIFO_BYTES = 128;

/** What the chip's driver for a pin takes of the C heap, as measured in an emulator. 0 is not measured. */
const DRIVER_HEAP_BYTES: Readonly<Record<PinMode, number>> = {
  input: 80,
  output: 50,
  analog: 370,
  pwm: 240,
  pulse: 60,
  pixels: 290,
  serial: 4630,
  strobe: 0,
  "1-wire": 0,
};

/** The SDK uses one of the ESP32's two LEDC groups. Channels of the same frequency share a timer. */
const PWM_CHANNELS = 8;
const PWM_TIMERS = 4;
const STROBES = 3;

/** One GPIO, with what the workbench applies to it and what the firmware does with it. */
export class Pin {
  mode: PinMode | undefined;
  applied: number | undefined;
  driven: number | undefined;
  pulledTo = 0;
  /** Meaningful while the mode is `pwm`. */
  hz = 0;
  /** How often it has left 0, so that a blink too short to see can be counted. */
  rises = 0;
  /** For a part that is clocked by this pin. */
  onRise: (() => void) | undefined;
  onSerial: ((bytes: Uint8Array) => void) | undefined;
  /** For a part that listens to this pin. */
  onSent: ((bytes: Uint8Array) => void) | undefined;
  /** The thermometers that are on this pin and have power. */
  probes: (() => readonly Ds18b20[]) | undefined;
  flash: Flash | undefined;

  get level(): number {
    return this.driven ?? this.applied ?? this.pulledTo;
  }

  change(side: "applied" | "driven", level: number): void {
    const wasLow = this.level === 0;
    this[side] = level;
    if (!wasLow || this.level === 0) return;
    this.rises++;
    this.onRise?.();
  }
}

/** The pins that have been used or set. */
export class Pins extends Map<number, Pin> {
  readonly spec: BoardSpec;

  constructor(spec: BoardSpec) {
    super();
    this.spec = spec;
  }

  at(number: number): Pin {
    const pin = this.get(number) ?? new Pin();
    this.set(number, pin);
    return pin;
  }
}

function findPinProblem(number: number, mode: PinMode, pins: Pins): string | undefined {
  const drives = ["output", "pwm", "pixels", "strobe", "1-wire"].includes(mode);
  if (pins.get(number)?.mode) return `pin ${number} is in use`;
  return pinProblem(number, drives ? "output" : mode === "analog" ? mode : "input", pins.spec);
}

function levelOnceClosed({ mode, driven }: Pin): number | undefined {
  if (mode === "pwm") return Number(driven === MAX_DUTY);
  return mode === "output" || mode === "strobe" ? driven : undefined;
}

/** The pins as one boot sees them. They all let go when it ends. */
export class PinIo implements Omit<Io, "openI2c"> {
  readonly #boot: Boot;
  readonly #pins: Pins;
  readonly #heap: Heap;
  readonly #beforeClaim: () => void;

  constructor(boot: Boot, pins: Pins, heap: Heap, beforeClaim: () => void) {
    this.#heap = heap;
    this.#beforeClaim = beforeClaim;
    this.#boot = boot;
    this.#pins = pins;
    boot.hold(() => {
      for (const pin of pins.values()) pin.driven = undefined;
    });
  }

  openInput(number: number, pull: "none" | "up" | "down"): Input {
    const { pin, close } = this.#claim(number, "input");
    pin.pulledTo = pull === "up" && !pinProblem(number, "output", this.#pins.spec) ? 1 : 0;
    return { read: () => (pin.level === 0 ? 0 : 1), close };
  }

  openAnalog(number: number): Input {
    const { pin, close } = this.#claim(number, "analog");
    return { read: () => pin.level, close };
  }

  openPulseCounter(number: number): Input {
    const { pin, close } = this.#claim(number, "pulse");
    let counted = pin.rises;
    const read = (): number => {
      const pulses = pin.rises - counted;
      counted = pin.rises;
      return pulses;
    };
    return { read, close };
  }

  openStrobe(pulsePin: number, ledPin: number): Strobe {
    const running = [...this.#pins.values()].filter(({ mode }) => mode === "strobe");
    if (running.length === STROBES) throw new Error(`the chip has only ${STROBES} strobes`);
    const problem = findPinProblem(ledPin, "strobe", this.#pins);
    if (problem) throw new Error(problem);
    const counter = this.openPulseCounter(pulsePin);
    const { pin, lease, close } = this.#claim(ledPin, "strobe");
    const setFlash = (delayUs: number, lengthUs: number): void => {
      if (lease.isOpen) Object.assign(pin, { driven: 0, flash: { delayUs, lengthUs } });
    };
    setFlash(0, 0);
    return {
      read: counter.read,
      setFlash,
      close() {
        counter.close();
        close();
      },
    };
  }

  openOneWire(number: number): OneWire {
    const { pin, lease, close } = this.#claim(number, "1-wire");
    pin.pulledTo = 1;
    return { ...createWire(() => (lease.isOpen && pin.probes?.()) || []), close };
  }

  openOutput(number: number, initial: number): Output {
    return this.#drive(number, "output", initial);
  }

  openPwm(number: number, hz: number): Output {
    const running = [...this.#pins.values()].filter(({ mode }) => mode === "pwm").map((pin) => pin.hz);
    if (running.length === PWM_CHANNELS) throw new Error(`the chip has only ${PWM_CHANNELS} PWM pins`);
    if (new Set([...running, hz]).size > PWM_TIMERS) {
      throw new Error(`the chip has only ${PWM_TIMERS} PWM frequencies`);
    }
    const output = this.#drive(number, "pwm", 0);
    this.#pins.at(number).hz = hz;
    return output;
  }

  openPixels(number: number): PixelStrip {
    const { write, close } = this.#drive(number, "pixels", 0);
    return { fill: write, close };
  }

  openSerial(options: SerialOptions, onReadable: () => void): SerialPort {
    const { pin, lease, close } = this.#claim(options.receivePin, "serial");
    let unread: Uint8Array = new Uint8Array(0);
    pin.onSerial = (bytes) => {
      unread = Buffer.concat([unread, bytes]).subarray(0, SERIAL_BUFFER_BYTES);
      lease.call(onReadable);
    };
    const read = (into: Uint8Array): number => {
      const piece = unread.subarray(0, into.length);
      into.set(piece);
      unread = unread.subarray(piece.length);
      return piece.length;
    };
    const { sendPin } = options;
    if (sendPin === undefined) return { read, write: () => 0, close };
    // The line rests high.
    const sender = this.#drive(sendPin, "output", 1);
    const write = (bytes: Uint8Array): number => {
      const taken = bytes.slice(0, lease.isOpen ? SERIAL_FIFO_BYTES : 0);
      this.#pins.at(sendPin).onSent?.(taken);
      return taken.length;
    };
    return {
      read,
      write,
      close() {
        sender.close();
        close();
      },
    };
  }

  #drive(number: number, mode: PinMode, initial: number): Output {
    const { pin, lease, close } = this.#claim(number, mode);
    const write = (level: number): void => {
      if (lease.isOpen) pin.change("driven", level);
    };
    write(initial);
    return { write, close };
  }

  #claim(number: number, mode: PinMode): { pin: Pin; lease: Lease; close(): void } {
    const problem = findPinProblem(number, mode, this.#pins);
    if (problem) throw new Error(problem);
    this.#beforeClaim();
    const pin = this.#pins.at(number);
    pin.mode = mode;
    if (mode !== "output") pin.driven = undefined;
    const holding = this.#heap.draw(DRIVER_HEAP_BYTES[mode]);
    const lease = this.#boot.hold(() => {
      holding.hold(0);
      const driven = this.#boot.isAlive ? levelOnceClosed(pin) : undefined;
      Object.assign(pin, { mode: undefined, driven, pulledTo: 0, onSerial: undefined, flash: undefined });
    });
    return { pin, lease, close: () => lease.close() };
  }
}
