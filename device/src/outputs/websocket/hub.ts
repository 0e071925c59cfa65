import type { ServedStats } from "#shared/stats";
import { encodeUtf8, equalInConstantTime, toHex } from "#shared/text";
import { HttpError } from "../../../common/errors.ts";
import { encodeBase64 } from "../../base/base64.ts";
import { randomBytes } from "../../base/crypto.ts";
import type { Socket } from "../../board.ts";
import { parameter } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { text } from "../../net/http/responses.ts";
import type { Registry } from "../../things/registry.ts";
import type { Things } from "../things.ts";
import { type ClientHost, SocketClient } from "./client.ts";
import { CloseCode } from "./frames.ts";

/** Half of the LAN server's connections, so that pages still load. */
const MAX_CLIENTS = 3;
const TICKET_BYTES = 16;
const TICKET_LIFETIME_MS = 30_000;
const HANDSHAKE_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

interface StatsSource {
  served(): ServedStats;
}

/** Admits the clients of `/ws`. */
export class SocketHub implements ClientHost {
  readonly things: Things;
  readonly #stats: StatsSource;
  readonly #clients: SocketClient[] = [];
  /** Each is random digits, a dot, and the time at which it runs out. */
  #tickets: readonly string[] | undefined;
  #admitted = 0;

  constructor(things: Things, stats: StatsSource) {
    this.things = things;
    this.#stats = stats;
  }

  get registry(): Registry {
    return this.things.registry;
  }

  statsJson(): string {
    return JSON.stringify(this.#stats.served());
  }

  forget(client: SocketClient): void {
    this.#clients.splice(this.#clients.indexOf(client), 1);
  }

  /** Signs in one WebSocket of a browser, which cannot add a header to its handshake. */
  issueTicket(): string {
    const { board, timers } = this.registry.core;
    const random = randomBytes(board.crypto, TICKET_BYTES);
    const ticket = `${toHex(random)}.${Math.floor(timers.nowMs()) + TICKET_LIFETIME_MS}`;
    this.#tickets = [ticket, ...(this.#tickets ?? [])].slice(0, MAX_CLIENTS);
    return ticket;
  }

  accept(request: Request): Response {
    const { guard } = this.things;
    const ticket = parameter(request.query, "ticket");
    const hasLogin = ticket === undefined && request.header("authorization") !== undefined;
    const refusal = hasLogin ? guard.check(request) : guard.checkPlace(request);
    if (refusal) return refusal;
    const key = request.header("sec-websocket-key");
    const isHandshake = request.method === "GET" && request.header("upgrade")?.toLowerCase() === "websocket";
    if (!key || !isHandshake || request.header("sec-websocket-version") !== "13") {
      const response = text(426, "This path takes a WebSocket.");
      response.headers["sec-websocket-version"] = "13";
      return response;
    }
    if (ticket !== undefined) this.#redeem(ticket);
    const isOwner = hasLogin || ticket !== undefined;
    if (this.#clients.length >= MAX_CLIENTS && !(isOwner && this.#oldestGuest())) {
      return text(503, `The chip takes ${MAX_CLIENTS} WebSockets.`);
    }
    const hash = this.registry.core.board.crypto.createHash("sha1");
    hash.update(encodeUtf8(key + HANDSHAKE_SUFFIX));
    return {
      status: 101,
      headers: {
        upgrade: "websocket",
        connection: "Upgrade",
        "sec-websocket-accept": encodeBase64(hash.digest()),
      },
      upgrade: (socket) => this.#admit(socket, isOwner),
    };
  }

  #redeem(guess: string): void {
    const ticket = this.#tickets?.find((each) => equalInConstantTime(guess, each));
    this.#tickets = this.#tickets?.filter((each) => each !== ticket);
    if (!ticket || this.registry.core.timers.nowMs() > Number(ticket.split(".")[1])) {
      throw new HttpError(403, "The ticket is unknown, used or too old.");
    }
  }

  #oldestGuest(): SocketClient | undefined {
    return this.#clients.find((client) => !client.isOwner);
  }

  #admit(socket: Socket, isOwner: boolean): SocketClient {
    const client = new SocketClient(this, socket, `WebSocket ${++this.#admitted}`, isOwner);
    if (this.#clients.push(client) > MAX_CLIENTS) (this.#oldestGuest() ?? client).close(CloseCode.tryLater);
    return client;
  }
}
