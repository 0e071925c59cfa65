import { count } from "../../../common/format.ts";
import { get, getJson, Refusal, upload } from "../../kit/api.ts";
import { confirmFirst } from "../../kit/dialog.tsx";
import { SharedState } from "../../kit/shared-state.ts";
import { runTask } from "../../kit/tasks.tsx";
import { countMistakes, type Inventory, isBuiltIn } from "../model.ts";
import { decodeSource, EMPTY_SOURCE } from "./source.ts";

export const SOURCE_URL = "/admin/download?path=/things.json";

export interface Draft {
  /** The file as it was when the editing began. */
  readonly base: string;
  readonly text: string;
}

/** It outlasts a look at another page of the panel. */
export const draft = new SharedState<Draft | undefined>(undefined);

addEventListener("beforeunload", (event) => {
  if (draft.value && draft.value.text !== draft.value.base) event.preventDefault();
});

export async function readSource(url: string): Promise<string> {
  try {
    return decodeSource(new Uint8Array(await (await get(url)).arrayBuffer()));
  } catch (error) {
    if (error instanceof Refusal && error.status === 404) return EMPTY_SOURCE;
    throw error;
  }
}

/** The chip applies the file as it is saved, and is the only judge of it. */
export function saveSource({ base, text }: Draft): Promise<void> {
  return runTask("Saving things.json", async ({ signal }) => {
    const stored = await readSource(SOURCE_URL);
    const consequence = "It has changed on the card since you began. Those changes will be lost.";
    if (stored !== base && !(await confirmFirst("Replace things.json?", consequence, "Replace"))) {
      return "Nothing was saved.";
    }
    await upload("/_upload?path=/things.json", new Blob([text]), signal, () => {});
    draft.set({ base: text, text: draft.value?.text ?? text });
    const { things, mistakes } = await getJson<Inventory>("/admin/things");
    const running = count(things.filter((thing) => !isBuiltIn(thing)).length, "thing runs", "things run");
    if (mistakes.length > 0) throw new Error(`Saved with ${countMistakes(mistakes)}. ${running}.`);
    return `Saved. ${running}.`;
  });
}
