import { SPARE_HEAP_BYTES } from "../../../src/board.ts";

export interface Polled {
  readonly handle: number;
  poll(): void;
}

/** Polls each socket when the network has news of it, so that its callbacks start on an empty stack. */
export class Poller {
  readonly #open: Polled[] = [];

  constructor() {
    native("xs_sockets_start")(this.#poll.bind(this), SPARE_HEAP_BYTES);
  }

  add(socket: Polled): void {
    this.#open.push(socket);
    native("xs_socket_watch")(socket.handle);
  }

  remove(socket: Polled): void {
    this.#open.splice(this.#open.indexOf(socket), 1);
  }

  #poll(handle: number): void {
    const open = this.#open;
    let index = open.length - 1;
    while (index >= 0 && open[index]?.handle !== handle) index--;
    if (index >= 0) open[index]?.poll();
  }
}
