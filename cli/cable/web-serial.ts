import type { Port } from "./find-port.ts";
import { type Line, openLine } from "./line.ts";

interface Signals {
  readonly dataTerminalReady?: boolean;
  readonly requestToSend?: boolean;
}

/** As much of a browser's `SerialPort` as esptool-js uses. */
export class WebSerialPort {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  readonly #port: Port;
  #line: Line | undefined;
  #signals = { dtr: false, rts: false };

  constructor(port: Port) {
    this.#port = port;
  }

  getInfo(): { usbVendorId?: number; usbProductId?: number } {
    const { vendorId, productId } = this.#port;
    if (!vendorId || !productId) return {};
    return { usbVendorId: Number.parseInt(vendorId, 16), usbProductId: Number.parseInt(productId, 16) };
  }

  async open({ baudRate }: { baudRate: number }): Promise<void> {
    const line = await openLine(this.#port.path, baudRate);
    this.#line = line;
    this.writable = new WritableStream({ write: (bytes) => line.write(bytes) });
    this.readable = new ReadableStream({
      async pull(controller) {
        const bytes = await line.read();
        if (bytes) controller.enqueue(bytes);
        else controller.close();
      },
    });
  }

  async setSignals({ dataTerminalReady, requestToSend }: Signals): Promise<void> {
    this.#signals = { dtr: dataTerminalReady ?? this.#signals.dtr, rts: requestToSend ?? this.#signals.rts };
    await this.#line?.setSignals(this.#signals);
  }

  /** Spares esptool-js a reopening, which resets some boards. */
  async setBaudRate(baudRate: number): Promise<void> {
    await this.#line?.setBaudRate(baudRate);
  }

  async close(): Promise<void> {
    this.readable = this.writable = null;
    await this.#line?.close();
    this.#line = undefined;
  }
}
