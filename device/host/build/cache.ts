import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";

export const PROJECT_ROOT = fileURLToPath(new URL("../../../", import.meta.url));
/** True in the installed package, whose modules are JavaScript and whose pages and Worker are already built. */
export const IS_PACKAGE = import.meta.url.endsWith(".js");
export const PREBUILT_FOLDER = "built";
const CACHE_FOLDER = join(PROJECT_ROOT, "node_modules", ".cache", "chipsite");

/** Contents by paths that start with `/`. */
export type Files = ReadonlyMap<string, Uint8Array>;

/** Where one of our modules lies, for a bundler. `path` is as in a checkout, from its root. */
export function sourceFile(path: string): string {
  return join(PROJECT_ROOT, IS_PACKAGE ? path.replace(/\.ts$/, ".js") : path);
}

function describe(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return [`${path} ${stats?.size} ${stats?.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => name !== "node_modules" && !name.endsWith(".tsbuildinfo"))
    .flatMap((name) => describe(join(path, name)));
}

function read(file: string): { key: string; value: Files } | undefined {
  try {
    return deserialize(readFileSync(file));
  } catch {
    return undefined;
  }
}

function readPrebuilt(folder: string): Files {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [path.slice(folder.length).replaceAll("\\", "/"), readFileSync(path)]));
}

/** Builds again only when a file under `inputs`, paths from the project's root, has changed. */
export async function cached(
  name: string,
  inputs: readonly string[],
  build: () => Promise<Files>,
): Promise<Files> {
  if (IS_PACKAGE) return readPrebuilt(join(PROJECT_ROOT, PREBUILT_FOLDER, name));
  const files = [...inputs, "pnpm-lock.yaml"].flatMap((input) => describe(join(PROJECT_ROOT, input)));
  const key = createHash("sha256").update(files.join("\n")).digest("hex");
  const file = join(CACHE_FOLDER, name);
  const stored = read(file);
  if (stored?.key === key) return stored.value;

  const value = await build();
  // By way of a name of its own, since several test files may build at once.
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(CACHE_FOLDER, { recursive: true });
  writeFileSync(draft, serialize({ key, value }));
  renameSync(draft, file);
  return value;
}
