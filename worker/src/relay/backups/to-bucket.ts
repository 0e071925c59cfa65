import * as v from "valibot";
import { type BackupStep, type CardEntry, LOOKS_BLANK_STATUS } from "#shared/backup-calls";
import {
  MANIFEST_NAME,
  type Manifest,
  type SkippedFile,
  type StoredFile,
  skippedFiles,
  snapshotPrefix,
  storedFiles,
} from "#shared/backup-manifest";
import { isSensorLog } from "#shared/backup-paths";
import { joinBytes } from "../../common/bytes.ts";
import { whyBlank } from "./blank-card.ts";
import {
  LISTING_KEY,
  listFiles,
  listLogs,
  logKey,
  putFile,
  putJson,
  readJson,
  STAGING_PREFIX,
} from "./bucket.ts";
import { readLatest } from "./catalog.ts";
import { EntrySchema } from "./listing.ts";
import type { Publisher } from "./publisher.ts";
import { Refusal } from "./refusal.ts";
import type { Destination, Heading, Upload, Wanted } from "./run.ts";
import { losesFiles, planSetAside, type SetAside } from "./set-aside.ts";

/** A log up to this size is joined to its new rows in memory. A longer one is sent whole. */
const MAX_JOINED_LOG_BYTES = 1_048_576;

const REPLACED_LOGS_PREFIX = "replaced-";

const ListingSchema = v.object({ version: v.literal(1), entries: v.array(EntrySchema) });

/** Gathers a backup in the bucket. It writes to no folder that has a manifest: that is for the `Publisher`. */
export class ToBucket implements Destination {
  readonly #bucket: R2Bucket;
  readonly #publisher: Publisher;
  readonly #heading: Heading;
  readonly #isForced: boolean;
  /** For each path, the folder that has the file's bytes. */
  readonly #sources = new Map<string, string>();
  readonly #onLeftOut: (files: readonly SkippedFile[]) => void;
  #uploadPrefix = STAGING_PREFIX;
  #latest: Manifest | undefined;
  #looksBlank = false;

  /** `onLeftOut` hears of the files that the latest snapshot did not leave out, and this one does. */
  constructor(
    bucket: R2Bucket,
    publisher: Publisher,
    heading: Heading,
    isForced: boolean,
    onLeftOut: (files: readonly SkippedFile[]) => void,
  ) {
    this.#bucket = bucket;
    this.#publisher = publisher;
    this.#heading = heading;
    this.#isForced = isForced;
    this.#onLeftOut = onLeftOut;
  }

  async recall(): Promise<CardEntry[]> {
    const listing = v.safeParse(ListingSchema, await readJson(this.#bucket, LISTING_KEY));
    return listing.success ? listing.output.entries : [];
  }

  async choose(entries: readonly CardEntry[], all: readonly CardEntry[]): Promise<Wanted[]> {
    const files = entries
      .filter(([path]) => !isSensorLog(path))
      .map(([path, size, sha256]) => ({ path: path.slice(1), size, sha256 }));
    const latest = await readLatest(this.#bucket);
    const reason = latest && whyBlank(latest, this.#heading.site_id, files);
    if (reason && !this.#isForced)
      throw new Refusal(LOOKS_BLANK_STATUS, `${reason} Restore a snapshot, or back it up anyway.`);
    this.#latest = latest;
    this.#looksBlank = Boolean(reason);
    await putJson(this.#bucket, LISTING_KEY, { version: 1, entries: all });
    await this.#findSources(files, latest);
    const missing = files.filter(({ path }) => !this.#sources.has(path));
    return [
      ...missing.map(({ path }) => ({ path: `/${path}`, from: 0 })),
      ...(await this.#grownLogs(entries)),
    ];
  }

  async store({ path, from }: Wanted, { body, size, sha256 }: Upload): Promise<void> {
    const bucket = this.#bucket;
    if (!isSensorLog(path)) {
      await putFile(bucket, this.#uploadPrefix + path.slice(1), body, sha256);
      this.#sources.set(path.slice(1), this.#uploadPrefix);
    } else if (from === 0) {
      await this.#keepLog(logKey(path));
      await putFile(bucket, logKey(path), body, sha256);
    } else {
      const start = size <= MAX_JOINED_LOG_BYTES && (await (await bucket.get(logKey(path)))?.bytes());
      if (!start) throw new Error("its start is not at hand");
      await putFile(bucket, logKey(path), joinBytes([start, await new Response(body).bytes()]), sha256);
    }
  }

  async commit(manifest: Manifest): Promise<BackupStep> {
    const folder = snapshotPrefix(manifest.date);
    const copies = storedFiles(manifest).flatMap(({ path, sha256 }) => {
      const from = this.#sources.get(path) ?? folder;
      return from === folder ? [] : { path, sha256, from };
    });
    const aside = await this.#toSetAside(manifest);
    await this.#publisher.begin({ manifest, copies, aside }, this.#uploadPrefix === STAGING_PREFIX);
    const known = new Set(skippedFiles(this.#latest ?? { files: [] }).map(({ path }) => path));
    const leftOut = skippedFiles(manifest).filter(({ path }) => !known.has(path));
    if (leftOut.length > 0) this.#onLeftOut(leftOut);
    return { next: "wait" };
  }

  /** The latest snapshot, if it may have the only copy of something and `next` would be its end. */
  async #toSetAside(next: Manifest): Promise<SetAside | undefined> {
    const latest = this.#latest;
    if (!latest) return undefined;
    if (this.#looksBlank) return planSetAside(this.#bucket, latest, "kept");
    const isLost = latest.date === next.date && losesFiles(latest, next);
    return isLost ? planSetAside(this.#bucket, latest, "earlier") : undefined;
  }

  /** A short log is sent whole when it does not start as the mirrored one does, whose rows another card wrote. */
  async #keepLog(key: string): Promise<void> {
    const old = await this.#bucket.get(key);
    if (old && old.size <= MAX_JOINED_LOG_BYTES)
      await this.#bucket.put(`${REPLACED_LOGS_PREFIX}${key}.${old.size}`, old.body);
    else await old?.body.cancel();
  }

  /** Looks in the day's own folder, then among what an earlier attempt staged, then in the latest snapshot. */
  async #findSources(files: readonly StoredFile[], latest: Manifest | undefined): Promise<void> {
    const folder = snapshotPrefix(this.#heading.date);
    const latestFolder = latest ? snapshotPrefix(latest.date) : folder;
    // HelloESP put no hash on its objects, so its manifest has to vouch for them.
    const vouched = new Map(storedFiles(latest ?? { files: [] }).map(({ path, sha256 }) => [path, sha256]));
    const unreadable = new Set(this.#publisher.unreadablePaths);
    for (const prefix of new Set([folder, STAGING_PREFIX, latestFolder])) {
      const objects = await listFiles(this.#bucket, prefix);
      if (prefix === folder && !objects.has(MANIFEST_NAME)) this.#uploadPrefix = folder;
      for (const { path, size, sha256 } of files) {
        const object = objects.get(path);
        if (object?.size !== size || this.#sources.has(path) || unreadable.has(path)) continue;
        const known = object.sha256 || (prefix === latestFolder ? vouched.get(path) : undefined);
        if (known === sha256) this.#sources.set(path, prefix);
      }
    }
  }

  async #grownLogs(entries: readonly CardEntry[]): Promise<Wanted[]> {
    const mirrored = new Map((await listLogs(this.#bucket)).map(({ path, size }) => [path, size]));
    return entries.flatMap(([path, size]) => {
      const from = mirrored.get(logKey(path)) ?? 0;
      return isSensorLog(path) && size > from ? { path, from } : [];
    });
  }
}
