import { encodeUtf8 } from "#shared/text";
import type { Core } from "../../base/core.ts";
import type { Closable, Socket, SocketListener } from "../../board.ts";
import { LOW_HEAP_BYTES } from "../../heap-budget.ts";
import type { RequestHandler } from "../http/message.ts";
import { type ConnectionHost, LanConnection } from "./lan-connection.ts";

const HTTP_PORT = 80;

/** What one browser opens. */
export const MAX_CONNECTIONS = 6;

/** When every place is taken, a client that has spent this long on its request's head gives way. */
const CROWDED_PATIENCE_MS = 1000;
const SWEEP_INTERVAL_MS = 1000;

const BUSY =
  "HTTP/1.1 503 Service Unavailable\r\nretry-after: 1\r\nconnection: close\r\ncontent-length: 0\r\n\r\n";

type ServerCore = Pick<Core, "board" | "timers" | "log">;

/** The HTTP/1.1 server for the LAN. It bounds the connections; each connection bounds its own requests. */
export class LanServer implements ConnectionHost {
  readonly core: ServerCore;
  readonly handler: RequestHandler;
  readonly buffer: Uint8Array;
  readonly #connections: LanConnection[] = [];
  #sweep: Closable | undefined;

  constructor(core: ServerCore, handler: RequestHandler, buffer: Uint8Array) {
    this.core = core;
    this.handler = handler;
    this.buffer = buffer;
    core.board.network.listen(HTTP_PORT, (socket) => this.#accept(socket));
  }

  /** Connections are not kept alive past this point, so that a newcomer finds a place. */
  get isCrowded(): boolean {
    return this.#connections.length > MAX_CONNECTIONS / 2;
  }

  forget(connection: LanConnection): void {
    this.#connections.splice(this.#connections.indexOf(connection), 1);
    if (this.#connections.length > 0) return;
    this.#sweep?.close();
    this.#sweep = undefined;
  }

  #accept(socket: Socket): SocketListener | undefined {
    if (this.#connections.length >= MAX_CONNECTIONS) {
      const idle = this.#connections.find((connection) => connection.isExpendable(CROWDED_PATIENCE_MS));
      (idle ?? this.#connections.find(({ isStalled }) => isStalled))?.close();
    }
    if (this.#connections.length >= MAX_CONNECTIONS) {
      if (socket.writable >= BUSY.length) socket.write(encodeUtf8(BUSY));
      socket.close();
      return undefined;
    }
    const connection = new LanConnection(this, socket);
    this.#connections.push(connection);
    this.#sweep ??= this.core.timers.every(SWEEP_INTERVAL_MS, "http", () => this.#closeOverdue());
    return connection;
  }

  #closeOverdue(): void {
    const nowMs = this.core.timers.nowMs();
    for (const connection of [...this.#connections]) {
      if (connection.deadlineMs <= nowMs || (connection.isStalled && this.#isHeapLow)) connection.close();
    }
  }

  get #isHeapLow(): boolean {
    return this.core.board.system.health().freeHeapBytes < LOW_HEAP_BYTES;
  }
}
