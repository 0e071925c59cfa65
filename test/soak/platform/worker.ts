import { loadWorker } from "../../../device/host/build/worker.ts";
import type { RelaySocket } from "./relay-socket.ts";

export interface RelayObject {
  fetch(request: Request): Response | Promise<Response>;
  alarm(): Promise<void>;
  webSocketMessage(socket: RelaySocket, message: ArrayBuffer): Promise<void>;
  webSocketClose(socket: RelaySocket): void;
}

export interface Worker {
  readonly default: { fetch(request: Request, env: object, context: object): Promise<Response> };
  readonly Relay: new (state: object, env: object, clock: object) => RelayObject;
}

const WORKERS_MODULE = `export function waitUntil() {}
export class DurableObject { constructor(ctx, env) { Object.assign(this, { ctx, env }); } }`;

function asUrl(source: string): string {
  return `data:text/javascript;base64,${Buffer.from(source).toString("base64")}`;
}

/** The bundle that the simulator gives to workerd, as a module of this process. */
export async function importWorker(): Promise<Worker> {
  const { script } = await loadWorker();
  const linked = script.replaceAll('"cloudflare:workers"', `"${asUrl(WORKERS_MODULE)}"`);
  return import(asUrl(`${linked}\n//# sourceURL=worker.js`));
}
