import { count } from "../../common/format.ts";
import { messageOf, post, Refusal, upload, withQuery } from "../kit/api.ts";
import { askFor, confirmFirst } from "../kit/dialog.tsx";
import { runTask } from "../kit/tasks.tsx";
import { nameSome } from "../kit/words.ts";
import type { NamedFiles } from "./dropped.ts";
import { prepareUpload } from "./picture.ts";

export interface FileEntry {
  readonly name: string;
  readonly size: number;
  readonly dir: boolean;
  readonly modified: number;
  /** It holds a password or a key. */
  readonly secret?: boolean;
}

export function pathIn(folder: string, name: string): string {
  return `${folder === "/" ? "" : folder}/${name}`;
}

function topOf(name: string): string {
  return name.replace(/\/.*/, "");
}

function confirmReplacing(folder: string, names: readonly string[], hasFolders: boolean): Promise<boolean> {
  const title = hasFolders ? "Replace files of the same name?" : `Replace ${count(names.length, "file")}?`;
  return confirmFirst(title, `Already in ${folder}: ${nameSome(names)}.`, "Replace");
}

/** Asks before it replaces anything. */
export async function uploadFiles(
  folder: string,
  present: readonly FileEntry[],
  chosen: NamedFiles,
): Promise<void> {
  // A page goes before its .gz, which the page's upload would otherwise remove as stale.
  const files = chosen
    .map(([name, file]) => [name.normalize(), file] as const)
    .sort(([one], [other]) => one.length - other.length);
  const taken = new Set(present.map(({ name }) => name.toLowerCase()));
  const clashing = files.map(([name]) => name).filter((name) => taken.has(topOf(name).toLowerCase()));
  const replaced = new Set(clashing.map(topOf));
  const hasFolders = clashing.some((name) => name.includes("/"));
  if (replaced.size > 0 && !(await confirmReplacing(folder, [...replaced], hasFolders))) return;

  await runTask("Uploading", async ({ report, signal }) => {
    const totalBytes = files.reduce((sum, [, { size }]) => sum + size, 0) || 1;
    let doneBytes = 0;
    let sent = 0;
    let note = "";
    // The chip does not unpack a page to search it, so it would take the .gz of one that it refused.
    const refused = new Set<string>();
    for (const [name, file] of files) {
      if (refused.has(name.replace(/\.gz$/i, ""))) {
        note += `\n${name} was not uploaded either.`;
        continue;
      }
      const overwrite = replaced.has(topOf(name)) ? "1" : "0";
      const url = withQuery("/_upload", { path: pathIn(folder, name), overwrite });
      const [content, remark] = await prepareUpload(pathIn(folder, name), file);
      note += remark;
      if (!content) continue;
      const onProgress = (bytes: number): void =>
        report(`Uploading ${name}`, (doneBytes + bytes) / totalBytes);
      onProgress(0);
      const answer = await upload(url, content, signal, onProgress).catch((error) => {
        const refusal = `${name} was not uploaded. ${messageOf(error)}`;
        // A file that holds a password is no reason to leave out the rest of its folder.
        if (files.length === 1 || !(error instanceof Refusal && error.status === 400))
          throw new Error(refusal);
        note += `\n${refusal}`;
        refused.add(name);
      });
      note += answer?.replace(/^OK\.?/, "") ?? "";
      doneBytes += file.size;
      if (answer) sent++;
    }
    return `Uploaded ${count(sent, "file")}.${note}`;
  });
}

export async function makeFolder(folder: string): Promise<void> {
  const name = await askFor({ title: "New folder", action: "Make", field: { label: "Name", value: "" } });
  if (!name) return;
  await runTask("Making the folder", async () => {
    await post("/admin/mkdir", { path: pathIn(folder, name) });
    return `Made ${name}.`;
  });
}

export async function rename(folder: string, { name }: FileEntry): Promise<void> {
  const text = "A path that starts with / moves it to another folder.";
  const to = await askFor({
    title: `Rename ${name}`,
    text,
    action: "Rename",
    field: { label: "New name", value: name },
  });
  if (!to || to === name) return;
  await runTask("Renaming", async () => {
    await post("/admin/rename", {
      path: pathIn(folder, name),
      to: to.startsWith("/") ? to : pathIn(folder, to),
    });
    return `Renamed ${name} to ${to}.`;
  });
}

export async function remove(folder: string, { name, dir }: FileEntry): Promise<void> {
  const consequence = `${dir ? "Everything in this folder goes with it. " : ""}This cannot be undone.`;
  if (!(await confirmFirst(`Delete ${name}?`, consequence, "Delete"))) return;
  await runTask(`Deleting ${name}`, async () => {
    await post("/admin/delete", { path: pathIn(folder, name) });
    return `Deleted ${name}.`;
  });
}
