import {
  MANIFEST_NAME,
  type Manifest,
  parseManifest,
  SNAPSHOTS_PREFIX,
  type StoredFile,
  snapshotNames,
  snapshotPrefix,
} from "#shared/backup-manifest";
import { messageOf, Refusal } from "./refusal.ts";

const WORK_PREFIX = `${SNAPSHOTS_PREFIX}_work/`;
/** Where a day's second backup gathers its files, so that the first stays whole until all are in. */
export const STAGING_PREFIX = `${WORK_PREFIX}files/`;
export const LISTING_KEY = `${WORK_PREFIX}listing.json`;
export const PLAN_KEY = `${WORK_PREFIX}plan.json`;
const LOGS_PREFIX = "logs/";
const HEALTHCHECK_KEY = `${SNAPSHOTS_PREFIX}_healthcheck/test.txt`;

async function* pages(bucket: R2Bucket, options: R2ListOptions): AsyncGenerator<R2Objects> {
  let page = await bucket.list(options);
  yield page;
  while (page.truncated) {
    page = await bucket.list({ ...options, cursor: page.cursor });
    yield page;
  }
}

/** The objects below `prefix`, by their paths. The hash is empty on those that `putFile` did not write. */
export async function listFiles(bucket: R2Bucket, prefix: string): Promise<Map<string, StoredFile>> {
  const files = new Map<string, StoredFile>();
  for await (const page of pages(bucket, { prefix, include: ["customMetadata"] })) {
    for (const { key, size, customMetadata } of page.objects) {
      const path = key.slice(prefix.length);
      files.set(path, { path, size, sha256: customMetadata?.sha256 ?? "" });
    }
  }
  return files;
}

/** A log's key is its path on the card, with the folder in small letters. */
export function logKey(cardPath: string): string {
  return LOGS_PREFIX + cardPath.slice(`/${LOGS_PREFIX}`.length);
}

/** The mirrored logs. Each one's `path` is its key. */
export async function listLogs(bucket: R2Bucket): Promise<StoredFile[]> {
  const files = [...(await listFiles(bucket, LOGS_PREFIX)).values()];
  return files.flatMap((file) => (file.sha256 ? { ...file, path: LOGS_PREFIX + file.path } : []));
}

/** The snapshots that have a folder, with or without a manifest in it. Newest first. */
export async function listDates(bucket: R2Bucket): Promise<string[]> {
  const prefixes: string[] = [];
  for await (const page of pages(bucket, { prefix: SNAPSHOTS_PREFIX, delimiter: "/" })) {
    prefixes.push(...page.delimitedPrefixes);
  }
  return snapshotNames(prefixes);
}

/** R2 checks the hash, and keeps what the key held if that or the stream fails. */
export async function putFile(
  bucket: R2Bucket,
  key: string,
  body: ReadableStream | Uint8Array,
  sha256: string,
): Promise<void> {
  await bucket.put(key, body, { sha256, customMetadata: { sha256 } });
}

export async function putJson(bucket: R2Bucket, key: string, value: unknown): Promise<void> {
  await bucket.put(key, JSON.stringify(value), { httpMetadata: { contentType: "application/json" } });
}

/** Undefined if the object is missing or is not JSON. */
export async function readJson(bucket: R2Bucket, key: string): Promise<unknown> {
  const text = await (await bucket.get(key))?.text();
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Throws a `Refusal` if the snapshot does not exist or its manifest is damaged. */
export async function requireManifest(bucket: R2Bucket, date: string): Promise<Manifest> {
  const text = await (await bucket.get(snapshotPrefix(date) + MANIFEST_NAME))?.text();
  if (text === undefined) throw new Refusal(404, `There is no snapshot of ${date}.`);
  try {
    return parseManifest(JSON.parse(text), date);
  } catch (error) {
    throw new Refusal(422, `The manifest of ${date} is damaged: ${messageOf(error)}`);
  }
}

export function readManifest(bucket: R2Bucket, date: string): Promise<Manifest | undefined> {
  return requireManifest(bucket, date).catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}

/** Writes, reads and deletes an object. Rejects if any of that fails. */
export async function checkHealth(bucket: R2Bucket): Promise<void> {
  const token = crypto.randomUUID();
  await bucket.put(HEALTHCHECK_KEY, token);
  const read = await (await bucket.get(HEALTHCHECK_KEY))?.text();
  await bucket.delete(HEALTHCHECK_KEY);
  if (read !== token) throw new Error("The bucket gave back something other than what was written.");
}
