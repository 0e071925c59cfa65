import {
  type BucketIndex,
  INDEX_KEY,
  isSnapshotDate,
  LATEST_KEY,
  MANIFEST_NAME,
  type Manifest,
  snapshotPrefix,
  storedFiles,
  summarize,
} from "#shared/backup-manifest";
import { listFiles, listLogs, putJson } from "./bucket.ts";
import { readCatalog } from "./catalog.ts";
import { planRetention } from "./retention.ts";

const KEYS_PER_DELETE = 1000;

/** A day's earlier snapshots go with the day's own, and one that is `kept` never does. */
function expired(names: readonly string[], latest: string): string[] {
  const verdicts = planRetention(names.filter(isSnapshotDate), latest);
  const staying = new Set(verdicts.flatMap(({ date, reasons }) => (reasons.length > 0 ? date : [])));
  return names.filter((name) => !name.includes("-kept-") && !staying.has(name.slice(0, latest.length)));
}

/** Writes the manifest, the index and, last, `latest.json`. Returns the dates whose folders are to go. */
export async function commitSnapshot(bucket: R2Bucket, manifest: Manifest, now: number): Promise<string[]> {
  const { date, firmware, generated_at } = manifest;
  await putJson(bucket, snapshotPrefix(date) + MANIFEST_NAME, manifest);

  const own = summarize(manifest);
  const { snapshots, unfinished } = await readCatalog(bucket);
  const dates = snapshots.map((snapshot) => snapshot.date);
  // An unfinished folder never stands in for a snapshot, and goes when a snapshot of its date would.
  const doomed = [
    ...expired(dates, date),
    ...expired([...dates, ...unfinished], date).filter((old) => unfinished.includes(old)),
  ];
  const index: BucketIndex = {
    version: 1,
    snapshots: snapshots
      .filter((old) => !doomed.includes(old.date))
      .map((old) => (old.date === date ? own : old)),
    logs: await listLogs(bucket),
  };
  await putJson(bucket, INDEX_KEY, index);

  const files = manifest.files.length;
  const counts = { files, included: own.files, skipped: files - own.files, bytes: own.bytes };
  await putJson(bucket, LATEST_KEY, { date, ...counts, at: now, firmware, generated_at });
  return doomed;
}

/** Deletes what a replaced snapshot or a broken attempt left in a snapshot's folder. */
export async function deleteStrays(bucket: R2Bucket, manifest: Manifest): Promise<void> {
  const prefix = snapshotPrefix(manifest.date);
  const kept = new Set([MANIFEST_NAME, ...storedFiles(manifest).map(({ path }) => path)]);
  const strays = [...(await listFiles(bucket, prefix)).keys()].filter((path) => !kept.has(path));
  while (strays.length > 0)
    await bucket.delete(strays.splice(0, KEYS_PER_DELETE).map((path) => prefix + path));
}

/** Deletes a page of a folder's objects, and says whether it is empty now. */
export async function deleteSome(bucket: R2Bucket, prefix: string): Promise<boolean> {
  // Without its manifest, a half-deleted folder cannot pass for a snapshot.
  await bucket.delete(prefix + MANIFEST_NAME);
  const { objects, truncated } = await bucket.list({ prefix, limit: KEYS_PER_DELETE });
  if (objects.length > 0) await bucket.delete(objects.map(({ key }) => key));
  return !truncated;
}
