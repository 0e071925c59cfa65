import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env, exports } from "cloudflare:workers";
import { relayStub } from "../common/env.ts";

let visitors = 0;

/** A request through the Worker, each from a new address unless `cf-connecting-ip` is given. */
export function visit(path, headers = {}, init = {}): Promise<Response> {
  visitors++;
  return exports.default.fetch(`http://localhost${path}`, {
    redirect: "manual",
    ...init,
    headers: { "cf-connecting-ip": `10.0.${visitors >> 8}.${visitors & 255}`, ...headers },
  });
}

export const textOf = async (response) => (await response).text();
export const bytesOf = async (response) => new Uint8Array(await (await response).arrayBuffer());

export async function statusOf(pending): Promise<number> {
  const response = await pending;
  await response.arrayBuffer();
  return response.status;
}

export const evict = (options?) => evictDurableObject(relayStub(env), options);
export const runAlarm = () => runDurableObjectAlarm(relayStub(env));
export const inRelay = (callback) =>
  runInDurableObject(relayStub(env), (relay, state) => callback(state, relay));

/** Bytes that do not repeat in any short period, so that a wrong offset shows. */
export function noise(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = Math.imul(index, 2654435761) >>> 24;
  return bytes;
}

/** `toEqual` is too slow for megabytes. */
export function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** Opens the live stream and gathers its events. */
export async function watch(headers = {}, query = "") {
  const response = await visit(`/_stream${query}`, headers);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  void (async () => {
    for (let read = await reader.read(); !read.done; read = await reader.read()) text += read.value;
  })().catch(() => {});
  return {
    response,
    events: (name) =>
      [...text.matchAll(new RegExp(`^event: ${name}\\ndata: (.*)\\n\\n`, "gm"))].map((match) =>
        JSON.parse(match[1]),
      ),
  };
}
