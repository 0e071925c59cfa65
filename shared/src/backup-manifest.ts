import { isBackedUp } from "./backup-paths.ts";
import { isRecord } from "./json.ts";

// The bucket's layout and formats. They are HelloESP's, with more keys.

export const MANIFEST_SCHEMA = "helloesp-backup/2";
export const MANIFEST_NAME = "_manifest.json";
export const SNAPSHOTS_PREFIX = "state/";
export const LATEST_KEY = "state/latest.json";
export const INDEX_KEY = "state/index.json";
/** Ends the name of a file that a mailed zip holds as base64. */
export const ENCODED_SUFFIX = ".base64.txt";

/** `kept` came before a card that looked blank, and stays for good. `earlier` was replaced on its own day. */
export type SetAsideKind = "kept" | "earlier";

const SKIP_REASONS: Readonly<Record<string, string>> = {
  file_too_large: "it is too large",
  depth_exceeded: "it lies too many folders deep",
  rejected_name: "its name or path is not one that a restore can write",
  holds_secrets: "it holds a password or a key",
  bundle_full: "the mail had no room for it",
};

/** `path` has no leading slash. */
export interface StoredFile {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

export interface SkippedFile {
  readonly path: string;
  readonly size: number;
  readonly skipped: string;
}

export interface Manifest {
  readonly schema: typeof MANIFEST_SCHEMA;
  readonly generated_at: string;
  readonly firmware: string;
  readonly date: string;
  /** Empty in HelloESP's snapshots, and from a card that was full at its first backup. */
  readonly site_id: string;
  readonly original_size: number;
  readonly files: readonly (StoredFile | SkippedFile)[];
}

export interface SnapshotSummary {
  /** The snapshot's name. */
  readonly date: string;
  readonly files: number;
  readonly bytes: number;
}

/** What the bucket holds, for tools that can fetch an object but cannot list them. */
export interface BucketIndex {
  readonly version: 1;
  /** Newest first. */
  readonly snapshots: readonly SnapshotSummary[];
  /** A mirrored log's key is its `path`. */
  readonly logs: readonly StoredFile[];
}

export function snapshotPrefix(date: string): string {
  return `${SNAPSHOTS_PREFIX}${date}/`;
}

export function isSnapshotDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

/** A date, or for a snapshot that was set aside a name such as `2026-04-20-kept-1`. */
export function isSnapshotName(text: string): boolean {
  return isSnapshotDate(text.replace(/-(kept|earlier)-\d{1,4}$/, ""));
}

/** The snapshots among the bucket's folders. The newest comes first, and a day's own before those set aside. */
export function snapshotNames(prefixes: readonly string[]): string[] {
  const names = new Set(prefixes.map((prefix) => prefix.slice(SNAPSHOTS_PREFIX.length, -1)));
  return [...names].filter(isSnapshotName).sort((a, b) => (`${a}~` < `${b}~` ? 1 : -1));
}

export function describeSkip(reason: string): string {
  return Object.hasOwn(SKIP_REASONS, reason) ? String(SKIP_REASONS[reason]) : reason;
}

export function skippedFiles(manifest: Pick<Manifest, "files">): SkippedFile[] {
  return manifest.files.filter((file) => "skipped" in file);
}

/** A line for each of the first `max`, and one for the rest. */
export function nameSkipped(files: readonly SkippedFile[], max: number): string[] {
  const lines = files.slice(0, max).map(({ path, skipped }) => `Left out ${path}: ${describeSkip(skipped)}.`);
  return files.length > max ? [...lines, `Left out ${files.length - max} more.`] : lines;
}

export function isSha256(value: unknown): value is string {
  return typeof value === "string" && /^[0-9a-f]{64}$/.test(value);
}

export function storedFiles(manifest: Pick<Manifest, "files">): StoredFile[] {
  return manifest.files.filter((file): file is StoredFile => "sha256" in file);
}

export function totalBytes(files: readonly { readonly size: number }[]): number {
  return files.reduce((total, file) => total + file.size, 0);
}

export function summarize(manifest: Manifest): SnapshotSummary {
  const files = storedFiles(manifest);
  return { date: manifest.date, files: files.length, bytes: totalBytes(files) };
}

/** Checks one file of a manifest or an index. One whose path a restore may not write comes back as skipped. */
export function parseFile(file: unknown): StoredFile | SkippedFile {
  if (!isRecord(file) || typeof file.path !== "string") throw new Error("a file has no path");
  const { path, size, sha256, skipped } = file;
  if (typeof skipped === "string") return { path, size: typeof size === "number" ? size : 0, skipped };
  if (typeof size !== "number" || !Number.isSafeInteger(size) || size < 0 || !isSha256(sha256)) {
    throw new Error(`${path.slice(0, 80)} has no valid size and hash`);
  }
  return isBackedUp(`/${path}`) ? { path, size, sha256 } : { path, size, skipped: "rejected_name" };
}

/** Checks the JSON of the manifest in the folder of `date`, and throws an error that says what is wrong. */
export function parseManifest(json: unknown, date: string): Manifest {
  if (!isRecord(json) || json.schema !== MANIFEST_SCHEMA || !Array.isArray(json.files)) {
    throw new Error(`it is not a manifest of the schema ${MANIFEST_SCHEMA}`);
  }
  const textOf = (value: unknown): string => (typeof value === "string" ? value : "");
  const files = json.files.map(parseFile);
  return {
    schema: MANIFEST_SCHEMA,
    generated_at: textOf(json.generated_at),
    firmware: textOf(json.firmware),
    date,
    site_id: textOf(json.site_id),
    original_size: totalBytes(storedFiles({ files })),
    files,
  };
}
