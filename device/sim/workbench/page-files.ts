import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { cached, type Files, PROJECT_ROOT } from "../../host/build/cache.ts";
import { SITE_INPUTS } from "../../host/build/site.ts";

export interface PageFile {
  readonly type: string;
  readonly body: Uint8Array;
}

const FOLDER = join(PROJECT_ROOT, "device/sim/workbench/page");
const TYPES: Readonly<Record<string, string>> = {
  "/index.html": "text/html; charset=utf-8",
  "/icon.svg": "image/svg+xml",
  "/main.js": "text/javascript; charset=utf-8",
  "/main.css": "text/css; charset=utf-8",
};

async function bundle(name: string): Promise<Uint8Array> {
  const entryPoints = [join(FOLDER, name)];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, format: "esm" });
  return Buffer.concat(outputFiles.map((file) => file.contents));
}

export function loadWorkbenchPage(): Promise<Files> {
  return cached("workbench", ["device/sim", ...SITE_INPUTS], async () => {
    return new Map([
      ["/index.html", await readFile(join(FOLDER, "index.html"))],
      ["/icon.svg", await readFile(join(FOLDER, "icon.svg"))],
      ["/main.js", await bundle("main.tsx")],
      ["/main.css", await bundle("styles/main.css")],
    ]);
  });
}

/** A file of the workbench's page. It is built when asked for, so tests and scripts never pay for it. */
export async function readPageFile(path: string): Promise<PageFile | undefined> {
  const name = path === "/" ? "/index.html" : path;
  const type = TYPES[name];
  const body = type && (await loadWorkbenchPage()).get(name);
  return type && body ? { type, body } : undefined;
}
