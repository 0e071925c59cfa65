import { PAIRED_PATHS } from "#shared/backup-calls";
import type { SettingChange } from "../../../common/admin-api.ts";
import { count } from "../../common/format.ts";
import { getJson, messageOf, post, upload, withQuery } from "../kit/api.ts";
import { hasRestarted, restart, waitForRestart } from "../kit/chip.ts";
import { askFor, confirmFirst } from "../kit/dialog.tsx";
import { type Progress, pollUntil, runTask } from "../kit/tasks.tsx";
import { nameSome } from "../kit/words.ts";
import { nameSnapshot } from "./names.ts";
import { readZip, type ZipContents } from "./read-zip.ts";

export const RESTORE_STATUS_URL = "/admin/restore-status";
const CANCEL_URL = "/admin/restore/cancel";
const WHOLE_CARD = "will replace what the card has, guestbook and counters too.";
const AFTERWARDS = "What is replaced moves to /before-restore.bak. Then the chip restarts.";

export interface RestoreStatus {
  /** Empty for a zip. */
  readonly date: string;
  readonly state: "idle" | "fetching" | "applying" | "done" | "failed";
  readonly files_done: number;
  readonly files_total: number;
  readonly error: string;
}

async function stage({ files }: ZipContents, { report, signal }: Progress): Promise<void> {
  const totalBytes = [...files.values()].reduce((sum, { size }) => sum + size, 1);
  let doneBytes = 0;
  for (const [path, content] of files) {
    const onProgress = (sent: number): void => report(`Sending ${path}`, (doneBytes + sent) / totalBytes);
    await upload(withQuery("/admin/restore/file", { path }), content, signal, onProgress);
    doneBytes += content.size;
  }
}

function sendConfig(config: Blob, restore: "1" | "preview", { signal }: Progress): Promise<string> {
  return upload(withQuery("/_upload", { path: "/config.txt", restore }), config, signal, () => {});
}

function describeChange([label, ...values]: SettingChange): string {
  return `${label}: ${values.map((value) => (value === "" || value === null ? "none" : `“${value}”`)).join(" becomes ")}`;
}

/** Undefined if the owner backs out, and "on" if the zip's settings are wanted too. */
async function askToRestore(
  name: string,
  contents: ZipContents,
  progress: Progress,
): Promise<string | undefined> {
  const { files, config, ignored, lacking } = contents;
  const changes: SettingChange[] = config ? JSON.parse(await sendConfig(config, "preview", progress)) : [];
  const lines = [
    `Its ${count(files.size, "file")} ${WHOLE_CARD} ${AFTERWARDS} Stored passwords and keys stay.`,
  ];
  if (ignored.length > 0) lines.push(`Not restored: ${nameSome(ignored)}.`);
  if (lacking.length > 0) lines.push(`Not in this zip: ${nameSome(lacking.map(({ path }) => path))}.`);
  const option = { label: "Restore its settings too", details: changes.map(describeChange) };
  const question = { title: `Restore ${name}?`, text: lines.join("\n"), action: "Restore" };
  return askFor(changes.length > 0 ? { ...question, option } : question);
}

export function restoreZip(file: File): Promise<void> {
  return runTask(`Reading ${file.name}`, async (progress) => {
    const contents = await readZip(file, progress);
    progress.report(`Checked ${file.name}`);
    const answer = await askToRestore(file.name, contents, progress);
    if (answer === undefined) return "Nothing was changed.";

    await post("/admin/restore/begin");
    const sinceMs = performance.now();
    try {
      await stage(contents, progress);
      await post("/admin/restore/apply");
    } catch (error) {
      await post(CANCEL_URL).catch(() => {});
      throw new Error(`The restore did not go through. ${messageOf(error)}`);
    }
    await waitForRestart(progress, sinceMs);
    const error = (await readStatus())?.error;
    if (error) throw new Error(`The restore did not go through. ${error}`);
    const restored = `Restored ${count(contents.files.size, "file")}.`;
    if (!answer || !contents.config) return restored;
    // The settings go last, so that a restore that is refused changes none of them.
    await sendConfig(contents.config, "1", progress).catch((error) => {
      throw new Error(`${restored} The settings were not restored. ${messageOf(error)}`);
    });
    await restart(progress);
    return restored;
  });
}

/** It fails while the chip restarts. */
function readStatus(): Promise<RestoreStatus | undefined> {
  return getJson<RestoreStatus>(RESTORE_STATUS_URL).catch(() => undefined);
}

async function followRestore({ report, signal }: Progress, sinceMs: number): Promise<boolean> {
  const status = await readStatus();
  if (status?.state === "failed" || status?.state === "idle") {
    throw new Error(`The restore did not go through. ${status.error}`);
  }
  if (status?.state !== "fetching") {
    report("Putting the files in place");
    return status?.state === "done" && (await hasRestarted(sinceMs));
  }
  if (signal.aborted) await post(CANCEL_URL);
  signal.throwIfAborted();
  const { date, files_done, files_total, error } = status;
  const activity = date
    ? `Fetching the files from R2: ${files_done} of ${files_total}`
    : `A zip is being restored: ${count(files_done, "file")} so far. If its page was closed or reloaded, stop and choose the zip again.`;
  report(error ? `Trying again: ${error}` : activity, date ? files_done / Math.max(1, files_total) : 0);
  return false;
}

/** Shows a restore that began before this page was loaded. */
export async function resumeRestore(): Promise<void> {
  const sinceMs = performance.now();
  const status = await readStatus();
  if (status?.state !== "fetching" && status?.state !== "applying") return;
  await runTask("Restoring", async (progress) => {
    await pollUntil(() => followRestore(progress, sinceMs));
    return status.date
      ? `Restored from ${nameSnapshot(status.date)}.`
      : "Restored the zip's files. If you chose its settings too, check them under Settings.";
  });
}

/** Restores a whole snapshot, or one `path` of it. */
export async function restoreSnapshot(date: string, path = ""): Promise<void> {
  const name = nameSnapshot(date);
  const title = path ? `Restore ${path} from ${name}?` : `Restore the snapshot of ${name}?`;
  const pair = PAIRED_PATHS.includes(`/${path}`) && `${PAIRED_PATHS.join(" and ")} are restored together.`;
  const change = path ? pair || "It replaces that file." : `Its files ${WHOLE_CARD} Settings stay.`;
  if (!(await confirmFirst(title, `${change} ${AFTERWARDS}`, "Restore"))) return;
  await runTask("Restoring", async (progress) => {
    const sinceMs = performance.now();
    await post("/admin/restore", { date, path });
    await pollUntil(() => followRestore(progress, sinceMs));
    return `Restored ${path || "the card"} from ${name}.`;
  });
}
