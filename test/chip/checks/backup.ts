import * as v from "valibot";
import { formatBytes } from "../../../cli/core/output.ts";
import { ChipRefusal } from "../../../cli/lan/chip.ts";
import { sha256 } from "../../../device/host/card/site-plan.ts";
import { type Check, ensure, Skipped, waitFor } from "../check.ts";

/** Up to this many snapshots, retention deletes none. */
const DAILY_SNAPSHOTS = 7;
/** A first backup sends the whole card. */
const PATIENCE_FACTOR = 20;
const SAMPLE_PATH = "data/site-id.txt";

const Status = v.object({
  running: v.boolean(),
  held: v.boolean(),
  last_error: v.string(),
  r2_committed_date: v.string(),
});
const Snapshots = v.object({ snapshots: v.array(v.object({ date: v.string() })) });
const Manifest = v.object({
  files: v.array(v.object({ path: v.string(), size: v.number(), sha256: v.optional(v.string()) })),
});

export const backup: Check = {
  name: "Backup",
  changes: "make today's backup, which stays",
  async run({ chip, info, mayReplaceBackup, patienceMs, signal }) {
    if (!info.worker_connected) throw new Skipped("The chip is not linked.");
    if (info.storage === "none") throw new Skipped("The card is out.");
    const readStatus = () => chip.read("/admin/backup-status", Status);
    const before = await readStatus();
    if (before.running) throw new Skipped("A backup is running.");
    if (before.held) throw new Skipped("Backups are held, as the card looks blank.");
    const { snapshots } = await chip.read("/admin/snapshots", Snapshots).catch((error: unknown) => {
      throw error instanceof ChipRefusal && error.status === 501
        ? new Skipped("The Worker has no bucket.")
        : error;
    });
    const today = info.time.slice(0, 10);
    const replaces = snapshots.some(({ date }) => date === today);
    if ((replaces || snapshots.length >= DAILY_SNAPSHOTS) && !mayReplaceBackup) {
      const loss = replaces ? "would replace today's snapshot" : "might age a snapshot out";
      throw new Skipped(`It ${loss}. To allow that, add --replace-backup.`);
    }

    await chip.post("/admin/backup-now");
    const after = await waitFor(
      { patienceMs: patienceMs * PATIENCE_FACTOR, signal },
      "the backup",
      async () => {
        const status = await readStatus();
        return !status.running && status;
      },
    );
    if (after.held) throw new Skipped("The backup was held, as the card looks blank.");
    ensure(!after.last_error, `The backup failed: ${after.last_error}`);
    ensure(after.r2_committed_date >= today, "The chip has no record of the backup.");
    const { files } = await chip.read("/admin/snapshots/files", Manifest, {
      query: { date: after.r2_committed_date },
    });
    const sample = await chip.call("/admin/download", { query: { path: `/${SAMPLE_PATH}` } });
    const isOurs = files.some((file) => file.path === SAMPLE_PATH && file.sha256 === sha256(sample));
    ensure(isOurs, "The snapshot in the bucket is not of this card.");
    return `The bucket has ${files.length} files, ${formatBytes(files.reduce((sum, { size }) => sum + size, 0))}.`;
  },
};
