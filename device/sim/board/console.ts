import type { SerialConsole } from "../../src/board.ts";
import type { Boot } from "./boot.ts";

/** As in the chip's driver. */
const RECEIVE_BUFFER_BYTES = 512;

/** The serial port at the board's USB socket. */
export class ConsolePort {
  /** Hears what the chip sends: its log's lines, and packets. */
  onOutput: ((bytes: Uint8Array) => void) | undefined;
  #onInput: ((bytes: Uint8Array) => void) | undefined;

  /** Sends bytes to the chip. Those that find it off, or its buffer full, are lost. */
  send(bytes: Uint8Array): void {
    this.#onInput?.(bytes);
  }

  open(boot: Boot, onReadable: () => void): SerialConsole {
    const lease = boot.hold(() => {
      this.#onInput = undefined;
    });
    let unread: Uint8Array = new Uint8Array(0);
    this.#onInput = (bytes) => {
      unread = Buffer.concat([unread, bytes]).subarray(0, RECEIVE_BUFFER_BYTES);
      lease.later(onReadable);
    };
    return {
      read(into) {
        const piece = unread.subarray(0, into.length);
        into.set(piece);
        unread = unread.subarray(piece.length);
        return piece.length;
      },
      write: (bytes) => {
        if (lease.isOpen) this.onOutput?.(Uint8Array.from(bytes));
      },
    };
  }
}
