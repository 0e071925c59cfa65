import {
  type Board,
  type Closable,
  type Directory,
  type I2cDevice,
  type Input,
  type OneWire,
  type Output,
  type PixelStrip,
  type SerialInput,
  StorageError,
  type Strobe,
  type UpdateWriter,
  type WritableFile,
} from "../../../src/board.ts";
import { FAULTS } from "../../board/volume.ts";

/** What the firmware's side may call, by name. Each takes the values that linux/*.ts passes. */
export type Calls = Record<string, (...values: never[]) => unknown>;

/** Sends a value to the handler that the firmware's side named. */
export type Emit = (id: number, value?: unknown) => void;

/** What the firmware has open on the simulated board, by number. */
export class Handles {
  readonly #open = new Map<number, Closable>();
  #last = 0;

  add(thing: Closable): number {
    this.#open.set(++this.#last, thing);
    return this.#last;
  }

  get<Thing extends Closable>(handle: number): Thing {
    const thing = this.#open.get(handle);
    if (!thing) throw new Error("closed");
    return thing as Thing;
  }

  close(handle: number): void {
    const thing = this.#open.get(handle);
    this.#open.delete(handle);
    thing?.close();
  }
}

/** A `FileDriver`, which returns faults as negative numbers. */
export function fileCalls(board: Board, handles: Handles): Calls {
  type Name = "card" | "flash";
  const file = (handle: number) => handles.get<WritableFile>(handle);
  const calls: Calls = {
    stat(name: Name, path: string) {
      const info = board[name].stat(path);
      if (!info) throw new StorageError("not-found", path);
      return JSON.stringify(info);
    },
    openRead: (name: Name, path: string) => handles.add(board[name].openRead(path)),
    openWrite: (name: Name, path: string) => handles.add(board[name].openWrite(path)),
    openDirectory: (name: Name, path: string) => handles.add(board[name].openDirectory(path)),
    size: (handle: number) => file(handle).size,
    read: (handle: number, into: Uint8Array, at: number) => into.subarray(0, file(handle).read(into, at)),
    write: (handle: number, bytes: Uint8Array, at: number) => file(handle).write(bytes, at),
    truncate: (handle: number, size: number) => file(handle).truncate(size),
    next: (handle: number) => handles.get<Directory>(handle).next(),
    close: (handle: number) => handles.close(handle),
    makeDirectory: (name: Name, path: string) => board[name].makeDirectory(path),
    remove: (name: Name, path: string) => board[name].remove(path),
    rename: (name: Name, from: string, to: string) => board[name].rename(from, to),
    space: (name: Name) => JSON.stringify(board[name].space()),
  };
  const withFaults = Object.entries(calls).map(([name, call]) => [
    `file.${name}`,
    (...values: never[]) => {
      try {
        return call(...values) ?? 0;
      } catch (error) {
        if (error instanceof StorageError) return -1 - FAULTS.indexOf(error.fault);
        throw error;
      }
    },
  ]);
  return {
    ...Object.fromEntries(withFaults),
    mount: (pins: string) => board.card.mount(JSON.parse(pins)),
    isPresent: () => board.card.isPresent(),
  };
}

/** Parts, pins and whatever else is open. */
export function ioCalls({ io }: Board, handles: Handles, emit: Emit): Calls {
  return {
    openI2c: (data: number, clock: number, address: number) => handles.add(io.openI2c(data, clock, address)),
    openInput: (pin: number, pull: "none" | "up" | "down") => handles.add(io.openInput(pin, pull)),
    openOutput: (pin: number, initial: number) => handles.add(io.openOutput(pin, initial)),
    openAnalog: (pin: number) => handles.add(io.openAnalog(pin)),
    openPwm: (pin: number, hz: number) => handles.add(io.openPwm(pin, hz)),
    openPulseCounter: (pin: number) => handles.add(io.openPulseCounter(pin)),
    openStrobe: (pulsePin: number, ledPin: number) => handles.add(io.openStrobe(pulsePin, ledPin)),
    openOneWire: (pin: number) => handles.add(io.openOneWire(pin)),
    openPixels: (pin: number, count: number) => handles.add(io.openPixels(pin, count)),
    openSerial: (receivePin: number, sendPin: number, baud: number, id: number) =>
      handles.add(
        io.openSerial({ receivePin, sendPin: sendPin < 0 ? undefined : sendPin, baud }, () => emit(id)),
      ),
    read: (handle: number) => handles.get<Input>(handle).read(),
    readPart: (handle: number, into: Uint8Array) => (handles.get<I2cDevice>(handle).read(into) ? into : -1),
    readSerial: (handle: number, into: Uint8Array) =>
      into.subarray(0, handles.get<SerialInput>(handle).read(into)),
    // A part and an update take bytes, and a pin a number.
    write: (handle: number, value: never) => handles.get<Output>(handle).write(value),
    setFlash: (handle: number, delayUs: number, lengthUs: number) =>
      handles.get<Strobe>(handle).setFlash(delayUs, lengthUs),
    resetWire: (handle: number) => handles.get<OneWire>(handle).reset(),
    exchange: (handle: number, bits: number, count: number) =>
      handles.get<OneWire>(handle).exchange(bits, count),
    fill: (handle: number, color: number) => handles.get<PixelStrip>(handle).fill(color),
    close: (handle: number) => handles.close(handle),
  };
}

/** The radio, the clock, updates and health. */
export function systemCalls(board: Board, handles: Handles, emit: Emit): Calls {
  const { wifi, clock, update, system } = board;
  return {
    join: (ssid: string, password: string, id: number) =>
      wifi.join(ssid, password, { onJoined: () => emit(id), onLost: (reason) => emit(id, reason) }),
    wifiStatus: () => JSON.stringify(wifi.status() ?? null),
    scan: (id: number) => wifi.scan((networks) => emit(id, networks)),
    openAccessPoint: (ssid: string, password: string) => handles.add(wifi.openAccessPoint(ssid, password)),
    address: (handle: number) => handles.get<Closable & { address: string }>(handle).address,
    unixMs: () => clock.unixMs(),
    setUnixMs: (unixMs: number) => clock.setUnixMs(unixMs),
    fillRandom(into: Uint8Array) {
      board.crypto.fillRandom(into);
      return into;
    },
    slotBytes: () => update.slotBytes,
    beginUpdate: () => handles.add(update.begin()),
    activate: (handle: number) => handles.get<UpdateWriter>(handle).activate(),
    isOnTrial: () => update.isOnTrial(),
    confirm: () => update.confirm(),
    rollBack: () => update.rollBack(),
    model: () => system.model,
    resetReason: () => system.resetReason,
    health: () => JSON.stringify(system.health()),
    print: (line: string) => system.print(line),
    openConsole: (id: number) => handles.add({ ...system.openConsole(() => emit(id)), close() {} }),
    restart: () => system.restart(),
  };
}
