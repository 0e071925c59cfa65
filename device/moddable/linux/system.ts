import type {
  Health,
  ResetReason,
  SerialConsole,
  System,
  TimerId,
  Update,
  UpdateWriter,
} from "../../src/board.ts";
import { TimerClock } from "../board/timer-clock.ts";
import { call, type Events, Remote } from "./bridge.ts";

export class BridgedClock extends TimerClock {
  /** On Linux a timer without delay goes before sockets and promises, where on the chip it gives them a turn. */
  override setTimeout(callback: () => void, delayMs: number): TimerId {
    return super.setTimeout(callback, Math.max(1, delayMs));
  }

  monotonicMs(): number {
    return native<number>("xs_bridge_monotonic_ms")();
  }

  unixMs(): number {
    return call("unixMs");
  }

  setUnixMs(unixMs: number): void {
    call("setUnixMs", unixMs);
  }
}

class BridgedConsole extends Remote implements SerialConsole {
  read(into: Uint8Array): number {
    return this.invoke<number>("readSerial", into);
  }

  write(bytes: Uint8Array): void {
    this.invoke("write", bytes);
  }
}

export class BridgedSystem implements System {
  readonly model = call<string>("model");
  readonly resetReason = call<ResetReason>("resetReason");
  readonly #events: Events;

  constructor(events: Events) {
    this.#events = events;
  }

  health(): Health {
    return JSON.parse(call<string>("health"));
  }

  print(line: string): void {
    call("print", line);
  }

  openConsole(onReadable: () => void): SerialConsole {
    return new BridgedConsole(call("openConsole", this.#events.add(onReadable)));
  }

  restart(): void {
    call("restart");
  }
}

class BridgedWriter extends Remote implements UpdateWriter {
  write(bytes: Uint8Array): void {
    this.invoke("write", bytes);
  }

  activate(): void {
    this.invoke("activate");
  }
}

export class BridgedUpdate implements Update {
  get slotBytes(): number {
    return call("slotBytes");
  }

  begin(): UpdateWriter {
    return new BridgedWriter(call("beginUpdate"));
  }

  isOnTrial(): boolean {
    return call<number>("isOnTrial") === 1;
  }

  confirm(): void {
    call("confirm");
  }

  rollBack(): void {
    call("rollBack");
  }
}
