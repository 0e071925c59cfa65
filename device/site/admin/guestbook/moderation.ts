import type { WaitingEntry } from "#shared/edge-services";
import { count } from "../../common/format.ts";
import { post } from "../kit/api.ts";
import { confirmFirst } from "../kit/dialog.tsx";
import { runTask } from "../kit/tasks.tsx";

export interface Entry extends WaitingEntry {
  readonly status: 0 | 1 | 2;
  readonly time: string;
  /** What a reply answers. Status 3 is deleted. */
  readonly parent?: { readonly status: number; readonly name: string; readonly message: string };
}

export const VERDICTS = [
  { status: 1, verb: "Approve", done: "Approved" },
  { status: 2, verb: "Deny", done: "Denied" },
  { status: 3, verb: "Delete", done: "Deleted" },
] as const;

export type Verdict = (typeof VERDICTS)[number];

/** Gives one verdict on all of `ids`, and says whether the owner went through with it. */
export async function moderate(ids: readonly string[], { status, verb, done }: Verdict): Promise<boolean> {
  const title = `Delete ${count(ids.length, "entry", "entries")}?`;
  const consequence = "Name and message are erased from the card. To hide an entry and keep it, deny it.";
  if (verb === "Delete" && !(await confirmFirst(title, consequence, verb))) return false;
  await runTask("Saving", async () => {
    const ops = ids.map((id) => `${id}:${status}`).join(",");
    const { applied } = JSON.parse(await post("/guestbook/moderate-batch", { ops }));
    const gone = applied < ids.length ? ` ${ids.length - applied} had been deleted meanwhile.` : "";
    return `${done} ${count(applied, "entry", "entries")}.${gone}`;
  });
  return true;
}
