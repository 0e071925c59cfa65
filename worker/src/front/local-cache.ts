/** Nothing can delete an entry from another data centre, so none outlives a deletion by more than this. */
export const LOCAL_CACHE_SECONDS = 60;
/** On a custom domain, a hit comes back with the zone's Browser Cache TTL in place of its `cache-control`. */
const OWN_CONTROL_HEADER = "x-own-cache-control";

/** Not the visitor's URL, under which an older Worker kept files for a year. */
function entryFor(url: string): string {
  const { origin, pathname, search } = new URL(url);
  return `${origin}/_kept${pathname}${search}`;
}

/** Keeps a response for a minute in this data centre's Cache API, which may also refuse or forget it. */
export async function keepLocally(url: string, response: Response): Promise<void> {
  const entry = new Response(response.body, response);
  entry.headers.set(OWN_CONTROL_HEADER, response.headers.get("cache-control") ?? "no-cache");
  entry.headers.set("cache-control", `public, max-age=${LOCAL_CACHE_SECONDS}`);
  await caches.default.put(entryFor(url), entry).catch(() => undefined);
}

export async function findLocally(url: string): Promise<Response | undefined> {
  const entry = await caches.default.match(entryFor(url)).catch(() => undefined);
  if (!entry) return undefined;
  const response = new Response(entry.body, entry);
  response.headers.set("cache-control", entry.headers.get(OWN_CONTROL_HEADER) ?? "no-cache");
  for (const name of [OWN_CONTROL_HEADER, "expires"]) response.headers.delete(name);
  return response;
}
