import { createHash, randomFillSync } from "node:crypto";
import { isIPv4 } from "node:net";
import type { Board, Crypto, Network, ResetReason } from "../../src/board.ts";
import { createClock } from "./clock.ts";
import { TOTAL_HEAP_BYTES } from "./conditions.ts";
import { openWithHandshake } from "./handshake.ts";
import { PinIo } from "./pins.ts";
import { LOOPBACK } from "./radio.ts";
import type { Stack } from "./stack.ts";
import { connect, listen } from "./tcp.ts";
import { openUdp } from "./udp.ts";
import { createBuiltIn, createCard, createFlash } from "./volumes.ts";

/** How much warmer than the room the chip runs. */
const SELF_HEATING_C = 24;

/** What every name but `localhost` resolves to, without a lookup. It is reserved for examples, and never routed. */
const ELSEWHERE = "192.0.2.1";

const crypto: Crypto = {
  createHash(algorithm) {
    const hash = createHash(algorithm);
    return { update: (bytes) => void hash.update(bytes), digest: () => new Uint8Array(hash.digest()) };
  },
  fillRandom: (into) => void randomFillSync(into),
};

function createNetwork(stack: Stack): Network {
  return {
    resolve(host, done) {
      const address = isIPv4(host) ? host : host === "localhost" ? LOOPBACK : ELSEWHERE;
      stack.boot.after(0, () => done(address));
    },
    connect: (address, port, listener) => connect(stack, address, port, listener),
    listen: (port, accept) => listen(stack, port, accept),
    openUplink: (options, listener) => openWithHandshake(stack, options, listener),
    openUdp: (port, onPacket) => openUdp(stack, port, onPacket),
  };
}

/** The `Board` of one boot. Once that ends, it neither calls back nor changes anything. */
export function createBoard(stack: Stack, resetReason: ResetReason, restart: () => void): Board {
  const { boot, hardware, heap } = stack;
  return {
    spec: hardware.spec,
    clock: createClock(boot, hardware.time),
    card: createCard(stack),
    flash: createFlash(stack),
    builtIn: createBuiltIn(hardware.builtIn),
    wifi: stack.radio,
    network: createNetwork(stack),
    io: Object.assign(new PinIo(boot, hardware.pins, heap, () => hardware.attachments.prepare(boot)), {
      openI2c(_dataPin: number, _clockPin: number, address: number) {
        hardware.attachments.prepare(boot);
        return hardware.bus.open(boot, address, () => hardware.attachments.i2cParts());
      },
    }),
    crypto,
    update: hardware.slots.open(boot, restart),
    system: {
      model: "simulated",
      resetReason,
      health: () => ({
        freeHeapBytes: heap.freeBytes,
        lowestHeapBytes: heap.lowestBytes,
        totalHeapBytes: TOTAL_HEAP_BYTES,
        chipTemperatureC: hardware.conditions.temperatureC + SELF_HEATING_C,
      }),
      print(line) {
        if (boot.isAlive) hardware.print(line);
      },
      openConsole: (onReadable) => hardware.console.open(boot, onReadable),
      restart,
    },
  };
}
