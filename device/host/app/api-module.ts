import { join } from "node:path";
import { build } from "esbuild";
import { PROJECT_ROOT } from "../build/cache.ts";

/** Where `chipsite/app` lies: the module that a bundler reads, and what an editor reads for its types. */
export function findApiModule(): { source: string; types: string } {
  const source = join(PROJECT_ROOT, "device", "src", "api.ts");
  return { source, types: source };
}

/** The values that `chipsite/app` exports. */
export async function listApiExports(): Promise<string[]> {
  const entryPoints = [findApiModule().source];
  const { metafile } = await build({ entryPoints, format: "esm", write: false, metafile: true });
  return Object.values(metafile.outputs).flatMap((output) => output.exports);
}
