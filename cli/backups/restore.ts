import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { defineCommand } from "citty";
import { sha256 } from "../../device/host/card/site-plan.ts";
import {
  describeSkip,
  type Manifest,
  type SkippedFile,
  type StoredFile,
  snapshotPrefix,
  storedFiles,
  totalBytes,
} from "../../shared/src/backup-manifest.ts";
import { writeConfig } from "../card/card-config.ts";
import { checkCardFolder } from "../card/card-folder.ts";
import { Failure } from "../core/errors.ts";
import { DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { count, formatBytes, note, printable, report, withProgress } from "../core/output.ts";
import { inParallel } from "../core/parallel.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { BUCKET_FLAGS, Bucket, checkDate, DAMAGED_INDEX, READS_AT_ONCE } from "./bucket.ts";
import { refuseUsedCard, Staging } from "./staging.ts";

const MAX_FAULTS_SHOWN = 20;
const LEAVES_CARD = /(^|[\\/])\.\.([\\/]|$)|^[\\/]|^[a-z]:/i;

interface Source extends StoredFile {
  readonly key: string;
}

interface Omission {
  readonly path: string;
  readonly reason: string;
  /** False for what a backup leaves out by rule. */
  readonly isFault: boolean;
}

function explainSkip({ path, skipped }: SkippedFile): Omission {
  if (LEAVES_CARD.test(path)) return { path, reason: "its path leaves the card", isFault: true };
  return { path, reason: skipped, isFault: skipped === DAMAGED_INDEX };
}

function describe({ path, reason }: Omission): string {
  return `  ${printable(path)}: ${printable(describeSkip(reason))}`;
}

function refuseFaults(omissions: readonly Omission[]): void {
  const faults = omissions.filter(({ isFault }) => isFault);
  if (faults.length === 0) return;
  const lines = faults.slice(0, MAX_FAULTS_SHOWN).map(describe).join("\n");
  throw new Failure(
    `Nothing was restored, because of ${count(faults.length, "file")}:\n${lines}\nChoose another --date, or add --partial to go on without.`,
  );
}

async function newestManifest(bucket: Bucket): Promise<Manifest> {
  for (const date of await bucket.listDates()) {
    const found = await bucket.findManifest(date);
    if (typeof found !== "string") return found;
    note(`Passing over ${date}: ${found}.`);
  }
  throw new Failure(
    `${bucket.name} has no snapshot. If the backups are elsewhere, name that bucket with --bucket.`,
  );
}

async function fetchFile(bucket: Bucket, staging: Staging, source: Source): Promise<Omission[]> {
  const fault = (reason: string): Omission[] => [{ path: source.path, reason, isFault: true }];
  if (staging.reuse(source)) return [];
  // A log may have grown since the index was written.
  const bytes = (await bucket.read(source.key))?.subarray(0, source.size);
  if (!bytes) return fault("it is missing from the bucket");
  if (sha256(bytes) !== source.sha256) return fault("it does not match its hash");
  return staging.add(source, bytes) ? [] : fault("the card does not take it");
}

export const restore = defineCommand({
  meta: { name: "restore", description: "Rebuild a card from a snapshot, checking every file's hash" },
  args: {
    path: {
      type: "positional",
      required: true,
      description: "where an empty card is mounted, or a new folder",
    },
    date: { type: "string", valueHint: "YYYY-MM-DD", description: "the snapshot (the newest)" },
    partial: { type: "boolean", description: "go on without files that are missing, damaged or unsafe" },
    ...BUCKET_FLAGS,
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    checkDate(args.date);
    const folder = new SiteFolder(args.dir);
    const path = resolve(args.path);
    const bucket = await Bucket.open(folder, args);
    const manifest = await (args.date ? bucket.requireManifest(args.date) : newestManifest(bucket));

    // A card that is not mounted looks just like this, so the result must not call it a card.
    const isNewFolder = !existsSync(path) && existsSync(dirname(path));
    if (isNewFolder) mkdirSync(path);
    checkCardFolder(path, folder);
    const card = realpathSync(path);
    refuseUsedCard(card);

    const logs = await bucket.listLogs();
    const skips = [...manifest.files, ...logs].flatMap((file) =>
      "skipped" in file ? explainSkip(file) : [],
    );
    if (!args.partial) refuseFaults(skips);
    const sources = [
      ...storedFiles(manifest).map((file) => ({ ...file, key: snapshotPrefix(manifest.date) + file.path })),
      ...storedFiles({ files: logs }).map((log) => ({ ...log, key: log.path })),
    ];
    const staging = new Staging(card);
    const outcomes = await withProgress(totalBytes(sources), (advance) =>
      inParallel(sources, READS_AT_ONCE, async (source) => {
        const faults = await fetchFile(bucket, staging, source);
        advance(source.size, printable(source.path));
        return faults;
      }),
    );
    const omissions = [...skips, ...outcomes.flat()];
    if (!args.partial) refuseFaults(omissions);
    staging.finish();

    const hasConfig = existsSync(folder.configFile);
    if (hasConfig) writeConfig(card, folder.readConfigBytes());
    const restored = sources.filter((_, index) => outcomes[index]?.length === 0);
    const bytes = totalBytes(restored);
    const omitted = omissions.map(({ path, reason }) => ({ path, reason }));
    report(args.json, { date: manifest.date, files: restored.length, bytes, omitted, config: hasConfig }, [
      `Restored ${count(restored.length, "file")} (${formatBytes(bytes)}) of ${manifest.date} in ${path}.`,
      ...(omissions.length > 0 ? ["Left out:", ...omissions.map(describe)] : []),
      hasConfig
        ? "config.txt comes from the site folder."
        : "No backup holds config.txt. To add yours, run: chipsite card PATH",
      isNewFolder
        ? "That folder is new, and is not a card. Copy what it holds onto an empty one."
        : "Eject the card before you pull it.",
    ]);
  },
});
