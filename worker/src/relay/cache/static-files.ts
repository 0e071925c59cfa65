import { isAssetPath } from "../../common/cache/policy.ts";

const MAX_REMEMBERED = 256;

/** Whether the Worker's static assets have a path. They change only with a deploy, which restarts the object. */
export function staticFiles(assets: Fetcher | undefined): (path: string) => Promise<boolean> {
  const known = new Map<string, boolean>();
  return async (path) => {
    if (!assets || !isAssetPath(path)) return false;
    if (known.size >= MAX_REMEMBERED) known.clear();
    const isThere = known.get(path) ?? (await assets.fetch(`https://assets${path}`, { method: "HEAD" })).ok;
    known.set(path, isThere);
    return isThere;
  };
}
