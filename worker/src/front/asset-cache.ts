import { waitUntil } from "cloudflare:workers";
import { canonicalPath } from "../common/cache/cache-key.ts";
import { isNotModified } from "../common/cache/conditions.ts";
import { isImmutableAsset } from "../common/cache/policy.ts";
import { SERVED_BY_HEADER } from "../common/internal-headers.ts";
import { findLocally, keepLocally } from "./local-cache.ts";
import { askRelay, type Visit } from "./visit.ts";

/** Larger assets, and those of unknown length, are left to the relay's store. */
const MAX_ASSET_BYTES = 2 * 1024 * 1024;

// Handed a stream that breaks, the Cache API may keep what came before the break. So the body is read first.
async function store(key: string, response: Response): Promise<void> {
  const body = await response.arrayBuffer().catch(() => undefined);
  if (body?.byteLength !== Number(response.headers.get("content-length"))) return;
  const copy = new Response(body, response);
  copy.headers.set(SERVED_BY_HEADER, "edge");
  await keepLocally(key, copy);
}

/** Answers immutable assets from this data centre's cache, which spares the relay a request. */
export async function throughAssetCache(visit: Visit): Promise<Response> {
  const { request, url } = visit;
  const key = url.origin + canonicalPath(url.pathname);
  const cached = await findLocally(key);
  if (cached) {
    if (!isNotModified(request.headers, Object.fromEntries(cached.headers))) return cached;
    await cached.body?.cancel();
    return new Response(null, { status: 304, headers: cached.headers });
  }
  const response = await askRelay(visit);
  const isImmutable = isImmutableAsset(url.pathname, response.headers.get("cache-control"));
  if (
    response.status === 200 &&
    isImmutable &&
    Number(response.headers.get("content-length") ?? Number.NaN) <= MAX_ASSET_BYTES
  ) {
    waitUntil(store(key, response.clone()));
  }
  return response;
}
