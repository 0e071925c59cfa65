import * as v from "valibot";
import {
  INDEX_KEY,
  isSnapshotDate,
  LATEST_KEY,
  type Manifest,
  type SnapshotSummary,
  summarize,
} from "#shared/backup-manifest";
import { listDates, readJson, readManifest } from "./bucket.ts";

/** Keeps a first look at a crowded bucket inside the subrequest limit. Later looks get to the rest. */
const MAX_MANIFESTS_READ = 200;

const IndexSchema = v.object({
  snapshots: v.array(v.object({ date: v.string(), files: v.number(), bytes: v.number() })),
});
const LatestSchema = v.object({ date: v.pipe(v.string(), v.check(isSnapshotDate)) });

export interface Catalog {
  /** Newest first. */
  readonly snapshots: readonly SnapshotSummary[];
  /** The dates whose folder has no sound manifest. */
  readonly unfinished: readonly string[];
}

/** The folders decide what exists. The index only spares reading their manifests again. */
export async function readCatalog(bucket: R2Bucket): Promise<Catalog> {
  const index = v.safeParse(IndexSchema, await readJson(bucket, INDEX_KEY));
  const known = new Map((index.success ? index.output.snapshots : []).map((entry) => [entry.date, entry]));
  const snapshots: SnapshotSummary[] = [];
  const unfinished: string[] = [];
  let reads = 0;
  for (const date of await listDates(bucket)) {
    const summary = known.get(date);
    if (summary) snapshots.push(summary);
    else if (reads++ < MAX_MANIFESTS_READ) {
      const manifest = await readManifest(bucket, date);
      if (manifest) snapshots.push(summarize(manifest));
      else unfinished.push(date);
    }
  }
  return { snapshots, unfinished };
}

/** The snapshot that `latest.json` names or, if that is gone, the newest. */
export async function readLatest(bucket: R2Bucket): Promise<Manifest | undefined> {
  const pointer = v.safeParse(LatestSchema, await readJson(bucket, LATEST_KEY));
  const named = pointer.success ? await readManifest(bucket, pointer.output.date) : undefined;
  if (named) return named;
  const newest = (await readCatalog(bucket)).snapshots.find(({ date }) => isSnapshotDate(date));
  return newest && readManifest(bucket, newest.date);
}
