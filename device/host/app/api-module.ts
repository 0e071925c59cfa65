import { join } from "node:path";
import { build } from "esbuild";
import { PROJECT_ROOT, sourceFile } from "../build/cache.ts";

/** Where `chipsite/app` lies: what a bundler reads, what an editor reads, and the globals that the latter needs. */
export function findApiModule(): { source: string; types: string; globalTypes: string } {
  const source = sourceFile("device/src/api.ts");
  return { source, types: source, globalTypes: join(PROJECT_ROOT, "shared", "text-codecs.d.ts") };
}

/** The values that `chipsite/app` exports. */
export async function listApiExports(): Promise<string[]> {
  const entryPoints = [findApiModule().source];
  const { metafile } = await build({ entryPoints, format: "esm", write: false, metafile: true });
  return Object.values(metafile.outputs).flatMap((output) => output.exports);
}

/** A declaration file for `chipsite/app` and an app's globals, for a folder in which chipsite is not installed. */
export function declareApi(): string {
  const { types, globalTypes } = findApiModule();
  const quote = (path: string): string => JSON.stringify(path.replaceAll("\\", "/"));
  return `/// <reference path=${quote(globalTypes)} />
// Written by \`chipsite init\` and \`chipsite dev\`.
export * from ${quote(types)};

declare global {
  /** Each writes to the log, as \`site.log\` does. */
  var console: Record<"log" | "info" | "warn" | "error" | "debug", (...values: unknown[]) => void>;
}
`;
}
