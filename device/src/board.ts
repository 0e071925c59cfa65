import type { BoardSpec } from "../common/boards.ts";
import type { Closable } from "./board/closable.ts";
import type { Network } from "./board/network.ts";
import type { Wifi } from "./board/wifi.ts";

export type * from "./board/closable.ts";
export type * from "./board/network.ts";
export type * from "./board/wifi.ts";
export {
  allowedSegments,
  MAX_LAN_SOCKETS,
  MAX_SOCKETS,
  RECEIVE_SEGMENTS,
  SEGMENT_BYTES,
  SEND_SEGMENTS,
  SPARE_HEAP_BYTES,
} from "./heap-budget.ts";

/**
 * The one interface between firmware and hardware. It is low and thin, shaped on ECMA-419, so that the
 * code no test can reach stays small. Three rules hold throughout:
 * - A board never calls back from inside a call that the firmware made.
 * - A board copies the bytes that it is given before it returns, so the firmware may reuse its buffers.
 * - Nothing calls back after `close()`, and closing twice is harmless.
 */
export interface Board {
  readonly spec: BoardSpec;
  readonly clock: Clock;
  readonly card: Card;
  /** A file system inside the chip, always there. */
  readonly flash: Volume;
  /** The pages that ship inside the firmware image, under `/www`. */
  readonly builtIn: ReadableVolume;
  readonly wifi: Wifi;
  readonly network: Network;
  readonly io: Io;
  readonly crypto: Crypto;
  readonly update: Update;
  readonly system: System;
}

/** Whatever the board uses to find a timer again. */
export type TimerId = NonNullable<unknown>;

export interface Clock {
  /** Counts from boot. Never steps and never wraps. */
  monotonicMs(): number;
  /** Starts in 1970 after a power cut, until it is set. */
  unixMs(): number;
  setUnixMs(unixMs: number): void;
  setTimeout(callback: () => void, delayMs: number): TimerId;
  /** Only for a timer that has neither fired nor been cleared. */
  clearTimeout(id: TimerId): void;
}

export const STORAGE_SENTENCES = Object.freeze({
  absent: "The card is not in. Put it back, and try again.",
  full: "The card is full. Delete files that you no longer need.",
  "not-found": "A file is missing from the card. Try again, or restore it from a backup.",
  exists: "A file of that name is in the way. Rename or delete it.",
  "not-empty": "A folder is not empty. Delete what it holds first.",
  io: "The card could not be read or written. Try again, and then run the self-test.",
});

export type StorageFault = keyof typeof STORAGE_SENTENCES;

/** What every failing call on a volume or an open file throws. Its message is for the owner, its path for the log. */
export class StorageError extends Error {
  readonly fault: StorageFault;
  readonly path: string;

  constructor(fault: StorageFault, path: string) {
    super(STORAGE_SENTENCES[fault]);
    this.fault = fault;
    this.path = path;
  }
}

export interface FileInfo {
  readonly size: number;
  readonly isDirectory: boolean;
  /** Seconds since 1970, or 0 where the volume keeps no times. FAT rounds to two seconds. */
  readonly modified: number;
}

export interface ReadableFile extends Closable {
  readonly size: number;
  /** Returns the count read, which is short only at the end of the file. */
  read(into: Uint8Array, position: number): number;
}

export interface WritableFile extends ReadableFile {
  /** `position` is at most `size`. A full volume or a power cut can leave part of the bytes written. */
  write(bytes: Uint8Array, position: number): void;
  truncate(size: number): void;
  /** The bytes are safe against a power cut once this returns. */
  close(): void;
}

export interface Directory extends Closable {
  /** The next entry's name, in no particular order. */
  next(): string | undefined;
}

/** Paths start with `/`. At most `MAX_OPEN_FILES` files are open on a volume at once. */
export interface ReadableVolume {
  stat(path: string): FileInfo | undefined;
  openRead(path: string): ReadableFile;
  openDirectory(path: string): Directory;
}

export const MAX_OPEN_FILES = 16;

/**
 * A volume does not protect open files. Once one is removed or shortened, its readers get any bytes, and a writer
 * whose file is removed, renamed or written by another damages the volume. `SharedVolume` prevents that.
 */
export interface Volume extends ReadableVolume {
  /** Creates the file if it is missing, and keeps what it holds. Its folder must exist. */
  openWrite(path: string): WritableFile;
  makeDirectory(path: string): void;
  /** Removes a file or an empty folder. */
  remove(path: string): void;
  /** Fails with `exists` rather than replace, as FAT does. */
  rename(from: string, to: string): void;
  space(): { readonly totalBytes: number; readonly freeBytes: number };
}

export interface CardPins {
  readonly select: number;
  readonly mosi: number;
  readonly miso: number;
  readonly clock: number;
}

/** The FAT32 card. Its names ignore case. While it is not mounted, every file call fails with `absent`. */
export interface Card extends Volume {
  /** Drops any earlier mount, with its open files, and says whether a card is mounted now. */
  mount(pins: CardPins): boolean;
  /** Whether the card that was mounted still answers. */
  isPresent(): boolean;
}

/** How long a part may hold the clock low: the most that the ESP32's controller can wait. */
export const MAX_I2C_STRETCH_MS = 13;

/** Both calls return false when the part does not acknowledge, or holds the clock for too long. */
export interface I2cDevice extends Closable {
  write(bytes: Uint8Array): boolean;
  read(into: Uint8Array): boolean;
}

export interface Input extends Closable {
  read(): number;
}

export interface Output extends Closable {
  write(value: number): void;
}

export interface PixelStrip extends Closable {
  /** Sets every pixel to one colour, `0xRRGGBB`. */
  fill(color: number): void;
}

export interface SerialOptions {
  readonly receivePin: number;
  readonly sendPin?: number | undefined;
  readonly baud: number;
}

/** Receives 8N1 bytes. A 7E1 stream arrives with its parity in the top bit. */
export interface SerialInput extends Closable {
  /** Returns the count read: 0 when nothing waits. */
  read(into: Uint8Array): number;
}

export interface SerialPort extends SerialInput {
  /** Never waits. Returns the count taken: up to 128 bytes can be on their way, and none without a pin to send on. */
  write(bytes: Uint8Array): number;
}

/** A 1-Wire bus at standard speed. Between calls the line rests high, for as long as need be. */
export interface OneWire extends Closable {
  /** Takes 1 ms, and says whether a part answered. */
  reset(): boolean;
  /** Sends up to 8 bits, lowest first, at 70 µs each, and returns what the line showed. To read, send ones. */
  exchange(bits: number, count: number): number;
}

/** A strobe that has had no pulse for this long flashes as if one had come. */
export const STROBE_WRAP_MS = 262;

/** A pulse counter that also flashes an LED after each pulse. The next pulse cuts a delay or a flash short. */
export interface Strobe extends Input {
  /** To the nearest 4 µs, and together less than `STROBE_WRAP_MS`. A length of 0, as at first, is dark. */
  setFlash(delayUs: number, lengthUs: number): void;
}

/** Each call throws when the pin or the peripheral is not to be had. A boot starts with no pin driven. */
export interface Io {
  openI2c(dataPin: number, clockPin: number, address: number): I2cDevice;
  /** Reads 0 or 1. */
  openInput(pin: number, pull: "none" | "up" | "down"): Input;
  /** Takes 0 or 1, and drives `initial` from the first instant. Once closed, the pin keeps its level. */
  openOutput(pin: number, initial: number): Output;
  /** Reads 0 to 4095. */
  openAnalog(pin: number): Input;
  /** Takes 0 to 255. Once closed, the pin stays high after 255, and low after anything else. */
  openPwm(pin: number, hz: number): Output;
  /** Reads the pulses since the last read. */
  openPulseCounter(pin: number): Input;
  /** Once closed, the LED's pin stays low. */
  openStrobe(pulsePin: number, ledPin: number): Strobe;
  openOneWire(pin: number): OneWire;
  openPixels(pin: number, count: number): PixelStrip;
  openSerial(options: SerialOptions, onReadable: () => void): SerialPort;
}

export interface Hash {
  update(bytes: Uint8Array): void;
  /** Ends the hash. */
  digest(): Uint8Array;
}

export interface Crypto {
  createHash(algorithm: "sha1" | "sha256"): Hash;
  /** Fit for secrets. */
  fillRandom(into: Uint8Array): void;
}

export interface UpdateWriter extends Closable {
  write(bytes: Uint8Array): void;
  /** Makes the image the one to boot next, or throws if it is not valid. Closing without this abandons it. */
  activate(): void;
}

export interface Update {
  readonly slotBytes: number;
  /** Starts writing the idle slot. */
  begin(): UpdateWriter;
  /** True from a new image's first boot until `confirm`. A restart meanwhile brings the old image back. */
  isOnTrial(): boolean;
  confirm(): void;
  /** Restarts into the other slot, or throws when that holds no valid image. */
  rollBack(): void;
}

export type ResetReason = "power-on" | "restart" | "crash" | "watchdog" | "brownout" | "unknown";

export interface Health {
  /** The C heap, from which Wi-Fi, sockets and files draw. */
  readonly freeHeapBytes: number;
  /** The least that was free at any instant since boot. */
  readonly lowestHeapBytes: number;
  readonly totalHeapBytes: number;
  readonly chipTemperatureC: number | null;
}

/** The serial port at the board's USB socket. */
export interface SerialConsole extends Pick<SerialInput, "read"> {
  write(bytes: Uint8Array): void;
}

export interface System {
  /** Names the hardware, such as `ESP32` or `simulated`. */
  readonly model: string;
  readonly resetReason: ResetReason;
  health(): Health;
  /** Writes a line to the serial console. */
  print(line: string): void;
  /** Once a boot. */
  openConsole(onReadable: () => void): SerialConsole;
  /** No callback runs after this. */
  restart(): void;
}
