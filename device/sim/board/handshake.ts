import type { Uplink, UplinkListener, UplinkOptions } from "../../src/board.ts";
import { HEAP_COSTS } from "./heap.ts";
import type { Stack } from "./stack.ts";
import { openUplink } from "./uplink.ts";

/** The simulated link has no TLS, but until it is open it takes the heap that the chip's handshake does. */
export function openWithHandshake(stack: Stack, options: UplinkOptions, listener: UplinkListener): Uplink {
  const handshake = stack.heap.draw(HEAP_COSTS.handshake);
  const uplink = openUplink(stack, options, {
    onOpen() {
      handshake.hold(0);
      listener.onOpen();
    },
    onMessage: (message) => listener.onMessage(message),
    onWritable: () => listener.onWritable(),
    onClosed(reason) {
      handshake.hold(0);
      listener.onClosed(reason);
    },
  });
  return {
    get writable() {
      return uplink.writable;
    },
    send: (message) => uplink.send(message),
    close(code, reason) {
      handshake.hold(0);
      uplink.close(code, reason);
    },
  };
}
