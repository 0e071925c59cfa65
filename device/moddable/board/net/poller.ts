import Timer from "timer";

const BUSY_INTERVAL_MS = 1;
const IDLE_INTERVAL_MS = 10;
/** Longer than a round trip to the edge, so that a transfer never waits out an idle interval. */
const BUSY_ROUNDS = 200;

export interface Polled {
  /** The socket whose news it waits for. Without one, it is polled on a timer. */
  readonly handle?: number;
  poll(): void;
}

/** Polls each socket when the network has news of it, so that its callbacks start on an empty stack. */
export class Poller {
  readonly #open: Polled[] = [];
  #timer: Timer | undefined;
  #busyRounds = 0;

  constructor() {
    native("xs_sockets_start")(this.#pollOne.bind(this));
  }

  add(socket: Polled): void {
    this.#open.push(socket);
    if (socket.handle !== undefined) native("xs_socket_watch")(socket.handle);
    else this.#timer ??= Timer.repeat(this.#pollTimed.bind(this), IDLE_INTERVAL_MS);
  }

  remove(socket: Polled): void {
    this.#open.splice(this.#open.indexOf(socket), 1);
  }

  /** Polls on the timer more often for a while. */
  hurry(): void {
    if (!this.#timer) return;
    if (this.#busyRounds === 0) Timer.schedule(this.#timer, BUSY_INTERVAL_MS, BUSY_INTERVAL_MS);
    this.#busyRounds = BUSY_ROUNDS;
  }

  #pollOne(handle: number): void {
    const open = this.#open;
    let index = open.length - 1;
    while (index >= 0 && open[index]?.handle !== handle) index--;
    if (index >= 0) open[index]?.poll();
  }

  #pollTimed(timer: Timer): void {
    const timed = this.#open.filter(({ handle }) => handle === undefined);
    if (timed.length === 0) {
      Timer.clear(timer);
      this.#timer = undefined;
      this.#busyRounds = 0;
    } else if (this.#busyRounds > 0 && --this.#busyRounds === 0) {
      Timer.schedule(timer, IDLE_INTERVAL_MS, IDLE_INTERVAL_MS);
    }
    for (const socket of timed) if (this.#open.includes(socket)) socket.poll();
  }
}
