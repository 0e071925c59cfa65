import type { IncomingMessage, RequestListener } from "node:http";
import type { Hardware } from "../board/hardware.ts";
import type { Edge } from "../edge/edge.ts";
import type { About, State } from "./api.ts";
import { encodeOledPng } from "./oled-png.ts";
import { readPageFile } from "./page-files.ts";
import type { Settings } from "./settings.ts";
import { SettingsError } from "./settings.ts";

/** What the workbench sees and does of a running simulator. */
export interface Controls {
  /** Origins, without a final slash. */
  readonly urls: About["urls"];
  readonly engineName: string;
  readonly hardware: Hardware;
  readonly edge: Edge;
  /** What `POST /set` does. */
  set(settings: Settings): void;
  /** What `GET /state` gives. */
  state(): State;
}

const MAX_BODY_BYTES = 65_536;
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Uint8Array;
}

function json(value: unknown, status = 200): Reply {
  return { status, type: "application/json", body: JSON.stringify(value) };
}

function errorReply(status: number, error: string): Reply {
  return json({ error }, status);
}

/** A page of another site can reach loopback through the user's browser, by its own name or by a form. */
function isForeign({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return !OWN_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`);
}

async function set(simulator: Controls, request: IncomingMessage): Promise<Reply> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return errorReply(413, `The body is over ${MAX_BODY_BYTES} bytes`);
    chunks.push(chunk);
  }
  try {
    simulator.set(JSON.parse(Buffer.concat(chunks).toString()));
  } catch (error) {
    if (error instanceof SyntaxError) return errorReply(400, `The body is not JSON: ${error.message}`);
    if (error instanceof SettingsError) return errorReply(400, error.message);
    throw error;
  }
  return json(simulator.state());
}

async function readObject(simulator: Controls, encodedKey: string): Promise<Reply> {
  let key: string;
  try {
    key = decodeURIComponent(encodedKey);
  } catch {
    return errorReply(400, "The key is not properly percent-encoded");
  }
  const body = await simulator.edge.readBucket(key);
  return body ? { type: "application/octet-stream", body } : errorReply(404, "The bucket has no such key");
}

async function get(simulator: Controls, path: string): Promise<Reply> {
  const { edge, hardware } = simulator;
  switch (path) {
    case "/state":
      return json(simulator.state());
    case "/about":
      return json({ engine: simulator.engineName, urls: simulator.urls } satisfies About);
    case "/oled.png":
      return { type: "image/png", body: encodeOledPng(hardware.bus.parts.oled.pixels) };
    case "/mail":
      return json(edge.standIns.mails);
    case "/webhooks":
      return json(edge.standIns.webhooks);
    case "/serial":
      return json(hardware.serialLog);
    case "/r2":
    case "/r2/":
      return json(await edge.listBucket());
    default:
      if (path.startsWith("/r2/")) return readObject(simulator, path.slice("/r2/".length));
      return (await readPageFile(path)) ?? errorReply(404, "The workbench has no such path");
  }
}

async function answer(simulator: Promise<Controls>, request: IncomingMessage): Promise<Reply> {
  if (isForeign(request))
    return errorReply(403, "The workbench answers only its own page and local programs");
  const [path = ""] = (request.url ?? "").split("?");
  if (path === "/set") {
    return request.method === "POST" ? set(await simulator, request) : errorReply(405, "Use POST");
  }
  const isRead = request.method === "GET" || request.method === "HEAD";
  return isRead ? get(await simulator, path) : errorReply(405, "Use GET");
}

/** The workbench's API and page. Requests that come while the simulator starts wait for it. */
export function workbench(simulator: Promise<Controls>): RequestListener {
  return async (request, response) => {
    const reply = await answer(simulator, request).catch((error: unknown) => errorReply(500, String(error)));
    request.resume();
    response.writeHead(reply.status ?? 200, { ...HEADERS, "content-type": reply.type }).end(reply.body);
  };
}
