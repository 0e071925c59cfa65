import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WebSocket } from "ws";
import { loadWorker } from "../device/host/build/worker.ts";
import { defaultConditions } from "../device/sim/board/conditions.ts";
import { nodeEngine } from "../device/sim/board/engine.ts";
import { type Edge, startEdge } from "../device/sim/edge/edge.ts";
import { loadConfig } from "../device/src/base/config/load-config.ts";
import { createCore } from "../device/src/create-core.ts";
import { text } from "../device/src/net/http/responses.ts";
import { Station } from "../device/src/net/wifi/station.ts";

const BODY = "x".repeat(200);

const FORWARDER = `export default { fetch: (request, env) => env.BASELINE.getByName("main").fetch(request) };`;

const BARE_OBJECT = `export class Baseline { fetch() { return new Response("${BODY}"); } }`;

// One message each way, and no headers, checks, cache or limits. The device answers in order.
const EMPTY_RELAY = `export class Baseline {
  waiting = [];
  constructor(state) { this.state = state; this.device = state.getWebSockets()[0]; }
  fetch(request) {
    if (this.device) return new Promise((resolve) => { this.waiting.push(resolve); this.device.send(request.url); });
    const [client, server] = Object.values(new WebSocketPair());
    this.state.acceptWebSocket((this.device = server));
    return new Response(null, { status: 101, webSocket: client });
  }
  webSocketMessage(socket, body) { this.waiting.shift()(new Response(body)); }
  webSocketClose() {}
}`;

/** The firmware's link, answering 200 uncacheable bytes to anything. The simulated card would measure this computer's disk. */
export const LINK_ONLY = nodeEngine((board) => {
  const core = createCore(board, loadConfig(board));
  const handler = { handle: async () => text(200, BODY) };
  const site = { handler, buffer: new Uint8Array(2048), listQueries: () => [] };
  new Station(core).watch({ onJoined: () => core.link.start(site) });
  // Stats are the sign of life.
  core.timers.every(5000, "stats", () => core.link.sendEvent("stats", {}));
});

async function withObject<T>(source: string, use: (edge: Edge) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "chipsite-baseline-"));
  const script = `${source}\n${FORWARDER}`;
  const worker = { ...(await loadWorker()), script, durableObjects: { BASELINE: "Baseline" } };
  const conditions = defaultConditions();
  const edge = await startEdge({ worker, folder, port: 0, vars: {}, conditions, onLog() {} });
  try {
    return await use(edge);
  } finally {
    await edge.miniflare.dispose();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A Worker that passes each request to an object, which answers 200 bytes. */
export function withBareWorker<T>(use: (edge: Edge) => Promise<T>): Promise<T> {
  return withObject(BARE_OBJECT, use);
}

/** The least that any relay must do: the object fetches those 200 bytes over a hibernating WebSocket. */
export function withEmptyRelay<T>(use: (edge: Edge) => Promise<T>): Promise<T> {
  return withObject(EMPTY_RELAY, async (edge) => {
    const device = new WebSocket(edge.url.replace("http", "ws"), { perMessageDeflate: false });
    device.on("message", () => device.send(Buffer.from(BODY)));
    await once(device, "open");
    return use(edge).finally(() => device.terminate());
  });
}
