import { MAX_SOCKETS } from "../../src/board.ts";
import type { Boot, Lease } from "./boot.ts";
import type { Hardware } from "./hardware.ts";
import { HEAP_COSTS, Heap } from "./heap.ts";
import type { Radio } from "./radio.ts";

/** The LAN's listener, which has no socket of its own here. */
const UNSEEN_SOCKETS = 1;

/** The simulated board reaches nothing beyond this computer. */
export function isLoopback(address: string): boolean {
  return /^127(\.\d{1,3}){3}$/.test(address);
}

export interface Connection {
  /** Whether the chip accepted it, which the access point is enough for. */
  readonly isIncoming: boolean;
  /** Wi-Fi has gone. The lease is already closed. */
  onLost(): void;
  release(): void;
}

/** What the sockets of one boot share: the radio, and the chip's few sockets. */
export class Stack {
  readonly boot: Boot;
  readonly hardware: Hardware;
  readonly radio: Radio;
  readonly heap: Heap;
  /** The loopback port behind each of the chip's UDP ports. */
  readonly udpPorts = new Map<number, number>();
  udpCount = 0;
  connectionCount = 0;
  incomingCount = 0;
  onConnectionFreed: (() => void) | undefined;

  constructor(boot: Boot, hardware: Hardware, radio: Radio) {
    this.boot = boot;
    this.hardware = hardware;
    this.radio = radio;
    this.heap = new Heap(hardware.conditions);
  }

  get hasRoom(): boolean {
    return this.connectionCount + this.udpCount + UNSEEN_SOCKETS < MAX_SOCKETS;
  }

  /** Why no connection can be made now, if so. */
  get obstacle(): string | undefined {
    if (this.radio.ssid === undefined) return "no network";
    return this.hasRoom ? undefined : "out of sockets";
  }

  /** Takes one of the TCP connections until the lease closes. */
  connect(connection: Connection): Lease {
    this.connectionCount++;
    if (connection.isIncoming) this.incomingCount++;
    const holding = this.heap.draw(HEAP_COSTS.connection);
    const stopWatching = this.hardware.watch(() => {
      const isCarried = connection.isIncoming ? this.radio.isReachable : this.radio.ssid !== undefined;
      if (!isCarried) lease.later(() => lease.finish(() => connection.onLost()));
    });
    const lease = this.boot.hold(() => {
      this.connectionCount--;
      if (connection.isIncoming) this.incomingCount--;
      holding.hold(0);
      stopWatching();
      connection.release();
      this.onConnectionFreed?.();
    });
    return lease;
  }
}
