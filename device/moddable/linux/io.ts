import type {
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
import { call, type Events, Remote } from "./bridge.ts";

class Part extends Remote implements I2cDevice {
  write(bytes: Uint8Array): boolean {
    return this.invoke<number>("write", bytes) === 1;
  }

  read(into: Uint8Array): boolean {
    return this.invoke<number>("readPart", into) >= 0;
  }
}

class Pin extends Remote implements Input, Output, PixelStrip, Strobe, OneWire {
  read(): number {
    return this.invoke<number>("read");
  }

  write(value: number): void {
    this.invoke("write", value);
  }

  fill(color: number): void {
    this.invoke("fill", color);
  }

  setFlash(delayUs: number, lengthUs: number): void {
    this.invoke("setFlash", delayUs, lengthUs);
  }

  reset(): boolean {
    return this.invoke<number>("resetWire") === 1;
  }

  exchange(bits: number, count: number): number {
    return this.invoke<number>("exchange", bits, count);
  }
}

class Uart extends Remote implements SerialPort {
  read(into: Uint8Array): number {
    return this.invoke<number>("readSerial", into);
  }

  write(bytes: Uint8Array): number {
    return this.invoke<number>("write", bytes);
  }
}

/** The simulated parts and pins. */
export class BridgedIo implements Io {
  readonly #events: Events;

  constructor(events: Events) {
    this.#events = events;
  }

  openI2c(dataPin: number, clockPin: number, address: number): I2cDevice {
    return new Part(call("openI2c", dataPin, clockPin, address));
  }

  openInput(pin: number, pull: "none" | "up" | "down"): Input {
    return new Pin(call("openInput", pin, pull));
  }

  openOutput(pin: number, initial: number): Output {
    return new Pin(call("openOutput", pin, initial));
  }

  openAnalog(pin: number): Input {
    return new Pin(call("openAnalog", pin));
  }

  openPwm(pin: number, hz: number): Output {
    return new Pin(call("openPwm", pin, hz));
  }

  openPulseCounter(pin: number): Input {
    return new Pin(call("openPulseCounter", pin));
  }

  openStrobe(pulsePin: number, ledPin: number): Strobe {
    return new Pin(call("openStrobe", pulsePin, ledPin));
  }

  openOneWire(pin: number): OneWire {
    return new Pin(call("openOneWire", pin));
  }

  openPixels(pin: number, count: number): PixelStrip {
    return new Pin(call("openPixels", pin, count));
  }

  openSerial({ receivePin, sendPin = -1, baud }: SerialOptions, onReadable: () => void): SerialPort {
    return new Uart(call("openSerial", receivePin, sendPin, baud, this.#events.add(onReadable)));
  }
}
