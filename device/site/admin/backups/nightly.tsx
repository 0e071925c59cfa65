import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { BackupStep } from "#shared/backup-calls";
import { type Manifest, nameSkipped, skippedFiles } from "#shared/backup-manifest";
import { count } from "../../common/format.ts";
import { getJson, post, withQuery } from "../kit/api.ts";
import { Button } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { type Outcome, OutcomeLine, runEdgeCheck } from "../kit/edge-check.tsx";
import { Badge, Chapter, Facts } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { pollUntil, refresh, runTask } from "../kit/tasks.tsx";
import { formatAge, formatBytes } from "../kit/words.ts";
import { nameSnapshot } from "./names.ts";

const STATUS_URL = "/admin/backup-status";
const STATUS_INTERVAL_MS = 5000;
const MAX_NAMED_FILES = 5;
const OVERDUE_SECONDS = 48 * 3600;

interface BackupStatus {
  readonly last_sent_ago_s: number;
  readonly r2_committed_date: string;
  readonly r2_committed_bytes: number;
  readonly r2_committed_files: number;
  readonly running: boolean;
  readonly step?: BackupStep;
  /** The card looks blank, so it is not backed up unless the owner insists. */
  readonly held: boolean;
  readonly last_error: string;
  readonly destination: "r2" | "mail" | "";
}

function describeStep({ step }: BackupStatus): string {
  if (step?.next === "file")
    return `sending ${step.path}${step.left ? `, ${count(step.left, "file")} to go` : ""}`;
  return step?.next === "wait" ? "the Worker is saving the snapshot" : "reading the card";
}

function backUp(force: "0" | "1"): Promise<void> {
  return runTask("Backing up", async ({ report }) => {
    await post("/admin/backup-now", { force });
    const { last_error, r2_committed_date: date } = await pollUntil(async () => {
      const status = await getJson<BackupStatus>(STATUS_URL);
      report(`Backing up: ${describeStep(status)}. The chip goes on if you leave.`);
      return !status.running && status;
    });
    if (last_error) throw new Error(`The backup failed: ${last_error}`);
    // A mail names them itself, and a full card cannot pass on a long list.
    const manifest =
      date && (await getJson<Manifest>(withQuery("/admin/snapshots/files", { date })).catch(() => {}));
    return ["Backed up.", ...nameSkipped(manifest ? skippedFiles(manifest) : [], MAX_NAMED_FILES)].join("\n");
  });
}

async function insist(): Promise<void> {
  const consequence =
    "It becomes the latest snapshot. The one before it is kept for good, and older ones start to expire.";
  if (await confirmFirst("Back up this card as it is?", consequence, "Back up")) await backUp("1");
}

interface NightlyProps {
  /** The bucket's newest snapshot, which a new or restored card has no record of. */
  readonly newest: string | undefined;
}

function Health({ status, newest }: NightlyProps & { status: BackupStatus }): VNode {
  const { last_sent_ago_s: ageSeconds, destination, last_error } = status;
  const bucketTest = useJson<Outcome>("/admin/r2-healthcheck-result");
  const size = `${count(status.r2_committed_files, "file")}, ${formatBytes(status.r2_committed_bytes)}`;
  const verdict = ageSeconds < 0 ? "none" : ageSeconds < OVERDUE_SECONDS ? "pass" : "warn";
  const unrecorded = newest ? `In R2: ${nameSnapshot(newest)}` : "None from this card yet";
  const last = (
    <>
      <Badge verdict={verdict}>{ageSeconds < 0 ? unrecorded : `Made ${formatAge(ageSeconds)}`}</Badge>
      <p class="muted">{destination && (destination === "r2" ? `In R2: ${size}` : "Sent by mail")}</p>
      <p class="muted">{status.running && `One is under way: ${describeStep(status)}.`}</p>
    </>
  );
  return (
    <>
      {last_error && (
        <div class="callout">
          <p>{status.held ? last_error : `The last backup failed: ${last_error}`}</p>
          {status.held && (
            <div class="actions">
              <Button onPress={insist}>Back up anyway</Button>
            </div>
          )}
        </div>
      )}
      <Facts facts={{ "Last backup": last, "R2 test": <OutcomeLine outcome={bucketTest.data} /> }} />
    </>
  );
}

export function Nightly({ newest }: NightlyProps): VNode {
  const status = useJson<BackupStatus>(STATUS_URL, STATUS_INTERVAL_MS);
  const isRunning = status.data?.running === true;
  // Its end makes the list of snapshots old.
  useEffect(() => (isRunning ? refresh : undefined), [isRunning]);
  const actions = (
    <>
      <Button onPress={() => runEdgeCheck("Testing R2", "/admin/r2-healthcheck", "R2 works.")}>
        Test R2
      </Button>
      <Button isDisabled={isRunning} onPress={() => backUp("0")}>
        Back up now
      </Button>
    </>
  );
  return (
    <Chapter
      title="Every night"
      intro="The chip sends your Worker a snapshot of the card, without settings, error logs, /fw, hidden files and .tmp or .bak files."
      actions={actions}
    >
      <Await loaded={status}>{(data) => <Health status={data} newest={newest} />}</Await>
    </Chapter>
  );
}
