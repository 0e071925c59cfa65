import { defineCommand } from "citty";
import { describeSkip, type Manifest, summarize } from "../../shared/src/backup-manifest.ts";
import { DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { count, formatBytes, printable, report } from "../core/output.ts";
import { inParallel } from "../core/parallel.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { BUCKET_FLAGS, Bucket, checkDate, READS_AT_ONCE } from "./bucket.ts";

function describeFiles({ files }: Manifest): string[] {
  return files.map((file) => {
    const remark = "skipped" in file ? ` (not saved: ${describeSkip(file.skipped)})` : "";
    return `${formatBytes(file.size).padStart(9)}  ${printable(file.path + remark)}`;
  });
}

async function listSnapshots(bucket: Bucket, asJson: boolean | undefined): Promise<void> {
  const all = await inParallel(await bucket.listDates(), READS_AT_ONCE, async (date) => {
    const found = await bucket.findManifest(date);
    return typeof found === "string"
      ? { date, problem: found }
      : { ...summarize(found), firmware: found.firmware };
  });
  const lines = all.map((entry) =>
    "problem" in entry
      ? `${entry.date}  unusable: ${entry.problem}`
      : `${entry.date}  ${count(entry.files, "file").padStart(11)}  ${formatBytes(entry.bytes).padStart(9)}  firmware ${printable(entry.firmware)}`,
  );
  const snapshots = all.filter((entry) => !("problem" in entry));
  const unusable = all.filter((entry) => "problem" in entry);
  const none = `${bucket.name} has no snapshot yet. The chip makes one each day at 04:00, or from its admin panel.`;
  report(asJson, { bucket: bucket.name, snapshots, unusable }, lines.length > 0 ? lines : [none]);
}

export const backups = defineCommand({
  meta: { name: "backups", description: "List the snapshots in the bucket, or the files of one" },
  args: {
    date: { type: "positional", required: false, description: "the snapshot whose files to list" },
    ...BUCKET_FLAGS,
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    checkDate(args.date);
    const bucket = await Bucket.open(new SiteFolder(args.dir), args);
    if (!args.date) return listSnapshots(bucket, args.json);
    const manifest = await bucket.requireManifest(args.date);
    report(args.json, manifest, describeFiles(manifest));
  },
});
