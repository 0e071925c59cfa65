import type { Bundle, Enclosure } from "#shared/bundles";
import type { PageView } from "#shared/messages";
import type { LinkState, ServedStats } from "#shared/stats";
import { getJson, Refusal } from "./api.ts";
import { Bundled, readEnclosures } from "./bundled.ts";
import { type LanSocket, openLanSocket, type SocketMessage } from "./lan-socket.ts";
import { outages } from "./outages.ts";

/** On the LAN, the chip gives its WebSocket, which carries private things, to no sandboxed page. */
const IS_IN_LAN_SANDBOX = self.origin === "null" && location.protocol === "http:";
const POLL_INTERVAL_MS = 30_000;
const SANDBOX_POLL_INTERVAL_MS = 5000;
/** A stream that has brought no stats for this long is not relied on. */
const STREAM_SILENCE_MS = 15_000;
/** Some proxies hold a stream back without failing it. */
const FIRST_NEWS_TIMEOUT_MS = 8000;
const MAX_STREAM_RETRY_MS = 600_000;
/** Stats that were polled may be a little older than the last that were streamed. */
const UPTIME_SLACK_SECONDS = 30;

/** `away`: the edge answers but the chip does not. `unreachable`: nothing answers. */
export type Connection = "connecting" | "live" | "polling" | "maintenance" | "away" | "unreachable";

interface LiveEvents {
  stats: ServedStats;
  /** A public thing in `stats` has changed since the last `stats` event. */
  things: undefined;
  view: PageView;
  connection: Connection;
  /** Views may have gone by unseen: there is no stream, or there was none for a while. */
  missed: undefined;
  /** The chip is back after an outage, maintenance or a restart. */
  back: undefined;
}

/** The chip's news: from the edge's stream or the LAN's WebSocket, by polling otherwise, and not in a hidden tab. */
export class Live {
  stats: ServedStats | undefined;
  connection: Connection = "connecting";
  /** What came with the first stream. */
  readonly enclosed: Bundled;
  readonly #events = new EventTarget();
  #awaited: { query: string; resolve(bundle: Promise<Bundle>): void } | undefined;
  #stream: EventSource | undefined;
  #socket: LanSocket | undefined;
  #timer: number | undefined;
  #measuredAt = 0;
  #streamedAt = 0;
  #streamRetryAt = 0;
  #streamRetryMs = POLL_INTERVAL_MS / 2;

  constructor(enclosures: readonly Enclosure[]) {
    const bundle = new Promise<Bundle>((resolve) => {
      this.#awaited = { query: `?with=${enclosures}`, resolve };
    });
    this.enclosed = new Bundled(() => bundle);
    document.addEventListener("visibilitychange", () => this.#resume());
    addEventListener("online", () => this.#resume());
    if (!document.hidden) this.#start();
  }

  /** How old the latest stats are. */
  get ageMs(): number | undefined {
    return this.stats && Date.now() - this.#measuredAt;
  }

  get isDown(): boolean {
    return ["maintenance", "away", "unreachable"].includes(this.connection);
  }

  /** Only the edge counts its viewers, so stats without that figure came straight from the chip. */
  get isOnLan(): boolean {
    return this.stats !== undefined && this.stats.clients === undefined;
  }

  on<Name extends keyof LiveEvents>(name: Name, listener: (detail: LiveEvents[Name]) => void): void {
    this.#events.addEventListener(name, (event) => listener((event as CustomEvent).detail));
  }

  once(name: keyof LiveEvents, listener: () => void): void {
    this.#events.addEventListener(name, () => listener(), { once: true });
  }

  /** Resolves once it is known whether the chip is there. */
  async settled(): Promise<void> {
    if (this.connection === "connecting")
      await new Promise<void>((resolve) => this.once("connection", resolve));
  }

  #emit<Name extends keyof LiveEvents>(name: Name, detail: LiveEvents[Name]): void {
    this.#events.dispatchEvent(new CustomEvent(name, { detail }));
  }

  #start(): void {
    this.#openStream();
    this.#timer = setInterval(
      () => this.#tick(),
      IS_IN_LAN_SANDBOX ? SANDBOX_POLL_INTERVAL_MS : POLL_INTERVAL_MS,
    );
    setTimeout(() => {
      if (this.connection === "connecting") void this.#poll();
    }, FIRST_NEWS_TIMEOUT_MS);
  }

  #resume(): void {
    this.#stream?.close();
    this.#socket?.close();
    this.#socket = undefined;
    this.#streamedAt = 0;
    clearInterval(this.#timer);
    if (document.hidden) return;
    this.#start();
    this.#emit("missed", undefined);
  }

  #tick(): void {
    if (Date.now() - this.#streamedAt < STREAM_SILENCE_MS) {
      // The WebSocket brings no views.
      if (this.#socket) this.#emit("missed", undefined);
      return;
    }
    void this.#poll();
    if (!this.isDown) this.#emit("missed", undefined);
    // An open stream is rightly silent while the chip is away. Otherwise silence means that it has died.
    const isWaiting = this.#stream?.readyState === EventSource.OPEN && this.connection === "away";
    if (!isWaiting && Date.now() >= this.#streamRetryAt) this.#openStream(false);
  }

  #openStream(pollOnFailure = true): void {
    this.#stream?.close();
    const stream = new EventSource(`/_stream${this.#awaited?.query ?? ""}`);
    this.#awaited?.resolve(readEnclosures(stream, FIRST_NEWS_TIMEOUT_MS));
    this.#awaited = undefined;
    this.#stream = stream;
    let isNews = pollOnFailure;
    stream.addEventListener("stats", (event) => {
      isNews = true;
      this.#streamedAt = Date.now();
      this.#streamRetryMs = POLL_INTERVAL_MS / 2;
      this.#accept(JSON.parse(event.data), "live");
    });
    stream.addEventListener("console", (event) => this.#emit("view", JSON.parse(event.data)));
    stream.addEventListener("link", (event) => {
      const { online }: LinkState = JSON.parse(event.data);
      this.#become(online ? "live" : "away");
    });
    stream.addEventListener("error", () => {
      this.#streamedAt = 0;
      if (stream.readyState === EventSource.CLOSED) {
        // Refused, as it always is on the LAN, so ask less and less often.
        this.#streamRetryAt = Date.now() + this.#streamRetryMs;
        this.#streamRetryMs = Math.min(this.#streamRetryMs * 2, MAX_STREAM_RETRY_MS);
      }
      if (isNews) void this.#poll();
      isNews = false;
    });
  }

  #openSocket(): void {
    this.#socket ??= openLanSocket(
      "/ws",
      (message) => this.#hear(message),
      () => {
        this.#socket = undefined;
        this.#streamedAt = 0;
        // The chip may have no seat free, so the next try waits for the next tick.
        void this.#poll(false);
      },
    );
  }

  #hear(message: SocketMessage): void {
    if (message.type === "stats") {
      this.#streamedAt = Date.now();
      this.#accept(message.stats, "live");
    } else if (message.type === "change" && this.stats?.things) {
      // On the LAN private things are pushed too. The stats say which are public.
      const things = this.stats.things.map((thing) =>
        thing.id === message.thing.id ? message.thing : thing,
      );
      this.stats = { ...this.stats, things };
      this.#emit("things", undefined);
    }
  }

  async #poll(mayOpenSocket = true): Promise<void> {
    const outcome = await getJson<ServedStats>("/stats").catch((error: unknown) => ({ error }));
    // The stream may have spoken since, and its word is newer.
    if (Date.now() - this.#streamedAt < STREAM_SILENCE_MS) return;
    if (!("error" in outcome)) {
      this.#accept(outcome, "polling");
      if (this.isOnLan && mayOpenSocket && !document.hidden && !IS_IN_LAN_SANDBOX) this.#openSocket();
    } else if (!(outcome.error instanceof Refusal)) this.#become("unreachable");
    else if (outcome.error.status !== 429) this.#become("away");
  }

  #accept(stats: ServedStats, source: "live" | "polling"): void {
    // A hidden tab sees no outage, only its trace.
    const hasRestarted = stats.uptime_seconds < (this.stats?.uptime_seconds ?? 0) - UPTIME_SLACK_SECONDS;
    this.stats = stats;
    this.#measuredAt = Date.now() - stats.age_ms;
    this.#become(stats.online ? source : "away", hasRestarted);
    this.#emit("stats", stats);
  }

  #become(seen: Connection, hasRestarted = false): void {
    const before = this.connection;
    const wasDown = this.isDown || hasRestarted;
    // The owner's maintenance explains a chip that is away, too.
    this.connection = this.stats?.maintenance && seen !== "unreachable" ? "maintenance" : seen;
    if (this.connection !== before) this.#emit("connection", this.connection);
    if (!wasDown || this.isDown) return;
    outages.ended++;
    this.#emit("back", undefined);
  }
}

/** A page's frame and its live elements are two scripts. Whichever comes second uses the connection of the first. */
export function sharedLive(enclosures: readonly Enclosure[]): Live {
  const page: Window & { chipsiteLive?: Live } = window;
  // Each script has its own count.
  page.chipsiteLive?.on("back", () => outages.ended++);
  page.chipsiteLive ??= new Live(enclosures);
  return page.chipsiteLive;
}
