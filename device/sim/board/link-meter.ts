import { decodeFrames, FrameType, ProtocolError } from "#shared/frames";

/** Watches the uplink from outside the firmware. Bytes are WebSocket payloads. */
export class LinkMeter {
  requests = 0;
  bytesUp = 0;
  bytesDown = 0;
  #welcomed: object | undefined;

  /** Whether the relay has welcomed a socket that the chip still holds. */
  get isUp(): boolean {
    return this.#welcomed !== undefined;
  }

  /** Notes a message that has reached the chip on `socket`. */
  received(socket: object, message: Uint8Array): void {
    this.bytesDown += message.length;
    try {
      for (const { type } of decodeFrames(message)) {
        if (type === FrameType.request) this.requests++;
        if (type === FrameType.welcome) this.#welcomed = socket;
      }
    } catch (error) {
      // A malformed message is for the firmware to refuse.
      if (!(error instanceof ProtocolError)) throw error;
    }
  }

  closed(socket: object): void {
    if (this.#welcomed === socket) this.#welcomed = undefined;
  }
}
