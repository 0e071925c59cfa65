import { Hono } from "hono";
import * as v from "valibot";
import { PAIRED_PATHS } from "#shared/backup-calls";
import { isSnapshotName, type StoredFile, snapshotPrefix, storedFiles } from "#shared/backup-manifest";
import { isBackedUp, isSensorLog } from "#shared/backup-paths";
import { listLogs, requireManifest } from "./bucket.ts";
import { readCatalog } from "./catalog.ts";
import { Refusal } from "./refusal.ts";

const CountSchema = v.pipe(v.string(), v.regex(/^\d{1,12}$/), v.transform(Number));
const FileQuerySchema = v.object({
  number: CountSchema,
  from: v.optional(CountSchema, "0"),
  only: v.optional(v.string(), ""),
});

interface Source extends StoredFile {
  readonly key: string;
}

/** The files of a restore, in a fixed order: the snapshot's, then the logs. `only` is a card path or empty. */
async function listSources(bucket: R2Bucket, date: string, only: string): Promise<Source[]> {
  const files = storedFiles(await requireManifest(bucket, date));
  const logs = !only || isSensorLog(only) ? await listLogs(bucket) : [];
  const sources = [
    ...files.map((file) => ({ ...file, key: snapshotPrefix(date) + file.path })),
    ...logs.filter(({ path }) => isBackedUp(`/${path}`)).map((log) => ({ ...log, key: log.path })),
  ];
  if (!only) return sources;
  const wanted = only.toLowerCase();
  const paths = PAIRED_PATHS.includes(wanted) ? PAIRED_PATHS : [wanted];
  return sources.filter(({ path }) => paths.includes(`/${path.toLowerCase()}`));
}

/** What the chip reads to restore. `openBucket` throws if there is none; `busyWith` is the date being written. */
export function restoreRoutes(openBucket: () => R2Bucket, busyWith: () => string | undefined): Hono {
  let current: { readonly date: string; readonly only: string; readonly sources: Source[] } | undefined;

  function checkDate(date: string): string {
    if (!isSnapshotName(date)) throw new Refusal(400, "That is not a date.");
    if (date === busyWith())
      throw new Refusal(503, `The snapshot of ${date} is still being written. Try again in a minute.`);
    return date;
  }

  return new Hono()
    .get("/", async (c) => c.json({ snapshots: (await readCatalog(openBucket())).snapshots }))
    .get("/:date", async (c) => c.json(await requireManifest(openBucket(), checkDate(c.req.param("date")))))
    .get("/:date/:number", async (c) => {
      const bucket = openBucket();
      const date = checkDate(c.req.param("date"));
      const { number, from, only } = v.parse(FileQuerySchema, { ...c.req.query(), ...c.req.param() });
      if (number === 0 || current?.date !== date || current.only !== only) {
        current = { date, only, sources: await listSources(bucket, date, only) };
      }
      const source = current.sources[number];
      if (!source) throw new Refusal(404, `The snapshot of ${date} does not have ${only || "that file"}.`);
      const headers = {
        "x-path": encodeURIComponent(`/${source.path}`),
        "x-size": String(source.size),
        "x-sha256": source.sha256,
        "x-total": String(current.sources.length),
      };
      if (from >= source.size) return new Response(null, { headers });
      const object = await bucket.get(source.key, from > 0 ? { range: { offset: from } } : {});
      if (!object)
        throw new Refusal(404, `${source.key} is missing from the bucket. Restore another snapshot.`);
      return new Response(object.body, { headers });
    });
}
