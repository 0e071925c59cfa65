import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";

export const PROJECT_ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const CACHE_FOLDER = join(PROJECT_ROOT, "node_modules", ".cache", "chipsite");

function describe(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return [`${path} ${stats?.size} ${stats?.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => name !== "node_modules" && !name.endsWith(".tsbuildinfo"))
    .flatMap((name) => describe(join(path, name)));
}

function read<T>(file: string): { key: string; value: T } | undefined {
  try {
    return deserialize(readFileSync(file));
  } catch {
    return undefined;
  }
}

/** Builds again only when a file under `inputs`, paths from the project's root, has changed. */
export async function cached<T>(
  name: string,
  inputs: readonly string[],
  build: () => Promise<T>,
): Promise<T> {
  const files = [...inputs, "pnpm-lock.yaml"].flatMap((input) => describe(join(PROJECT_ROOT, input)));
  const key = createHash("sha256").update(files.join("\n")).digest("hex");
  const file = join(CACHE_FOLDER, name);
  const stored = read<T>(file);
  if (stored?.key === key) return stored.value;

  const value = await build();
  // By way of a name of its own, since several test files may build at once.
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(CACHE_FOLDER, { recursive: true });
  writeFileSync(draft, serialize({ key, value }));
  renameSync(draft, file);
  return value;
}
