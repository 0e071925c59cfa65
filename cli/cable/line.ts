import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { autoDetect } from "@serialport/bindings-cpp";
import { Failure, reasonOf } from "../core/errors.ts";

/** An open serial port. */
export interface Line {
  /** Undefined once the port is gone. */
  read(): Promise<Uint8Array | undefined>;
  write(bytes: Uint8Array): Promise<void>;
  /** A board wires these to its boot and reset pins. */
  setSignals(signals: { readonly dtr: boolean; readonly rts: boolean }): Promise<void>;
  setBaudRate(baudRate: number): Promise<void>;
  close(): Promise<void>;
}

const READ_BYTES = 4096;
const RESET_MS = 100;

function cureFor(reason: string): string {
  if (/permission/i.test(reason)) return "Join the group that owns it, usually dialout, and sign in again.";
  if (/lock|busy|denied/i.test(reason)) return "Close the program or the browser tab that has it open.";
  return "Check the cable, and the name of the port.";
}

async function openDevice(path: string, baudRate: number): Promise<Line> {
  const port = await autoDetect().open({ path, baudRate });
  return {
    read: () =>
      port.read(Buffer.alloc(READ_BYTES), 0, READ_BYTES).then(
        ({ buffer, bytesRead }: { buffer: Buffer; bytesRead: number }) => buffer.subarray(0, bytesRead),
        () => undefined,
      ),
    write: (bytes) => port.write(Buffer.from(bytes)),
    // Some ports have no such lines. The board's buttons do the same.
    setSignals: (signals) => port.set(signals).catch(() => {}),
    setBaudRate: (next) => port.update({ baudRate: next }),
    close: () => port.close().catch(() => {}),
  };
}

async function openSocket({ hostname, port }: URL): Promise<Line> {
  const socket = connect({ host: hostname, port: Number(port), noDelay: true });
  await once(socket, "connect");
  const pieces: AsyncIterator<Buffer> = socket[Symbol.asyncIterator]();
  return {
    read: () =>
      pieces.next().then(
        ({ value }) => value,
        () => undefined,
      ),
    write: async (bytes) => void socket.write(bytes),
    setSignals: async () => {},
    setBaudRate: async () => {},
    close: async () => void socket.destroy(),
  };
}

/** `socket://HOST:PORT`, as in esptool, is a port that an emulator or a serial server offers. */
export async function openLine(path: string, baudRate: number): Promise<Line> {
  try {
    return await (path.startsWith("socket://") ? openSocket(new URL(path)) : openDevice(path, baudRate));
  } catch (error) {
    throw new Failure(`Cannot open ${path} (${reasonOf(error)}). ${cureFor(reasonOf(error))}`);
  }
}

/** Restarts the board as its reset button would. */
export async function pulseReset(line: Pick<Line, "setSignals">): Promise<void> {
  await line.setSignals({ dtr: false, rts: true });
  await sleep(RESET_MS);
  await line.setSignals({ dtr: false, rts: false });
}
