import * as v from "valibot";
import { type Chip, unlessMissing } from "../../cli/lan/chip.ts";
import { ThingFindings } from "../../cli/lan/queries.ts";
import { type Context, ensure, Skipped } from "./check.ts";
import { newName, remove, removeAfterwards, upload } from "./scratch.ts";

const PATH = "/things.json";
const LIST_START = /^\s*(?:\{\s*)?"things"\s*:\s*\[/m;
const State = v.object({ value: v.unknown() });

export const ADDS_SETTING = "add a setting to /things.json, and put the file back";

function download(chip: Chip): Promise<Buffer | undefined> {
  return chip.call("/admin/download", { query: { path: PATH } }).catch(unlessMissing);
}

/**
 * Declares one more thing for the length of a check, and gives its id. The owner's entries stay in the file
 * throughout, so their things run on, and a run that is killed loses none of them.
 */
export async function addThing(
  context: Context,
  declaration: { kind: string; pin?: number },
): Promise<string> {
  const { chip, info } = context;
  if (info.storage === "none") throw new Skipped("The card is out.");
  // Saving would try a faulty entry again, which might then drive its pin.
  if ((await chip.read("/admin/things", ThingFindings)).mistakes.length > 0)
    throw new Skipped("things.json has mistakes. Correct them first.");
  const original = await download(chip);
  const text = original?.toString("latin1").replace(/^\xef\xbb\xbf/, "") ?? '{"things": []}';
  if (!LIST_START.test(text)) throw new Skipped('things.json is not UTF-8, or no line starts its "things".');

  const id = newName();
  const edited = Buffer.from(
    text.replace(LIST_START, `$&${JSON.stringify({ id, ...declaration })},`),
    "latin1",
  );
  await removeAfterwards(context, `/data/settings/${id}.json`);
  context.afterwards(`the entry ${id} in ${PATH}`, async () => {
    const current = await download(chip);
    if (current?.equals(edited)) await (original ? upload(chip, PATH, original) : remove(chip, PATH));
    else ensure(!current?.includes(id), "Somebody else has changed the file since.");
  });
  await upload(chip, PATH, edited);
  const [mistake] = (await chip.read("/admin/things", ThingFindings)).mistakes;
  if (mistake) throw new Skipped(`The chip takes no such thing: ${mistake}`);
  return id;
}

export async function readThing(chip: Chip, id: string): Promise<unknown> {
  return (await chip.read(`/api/things/${id}`, State)).value;
}

export async function writeThing(chip: Chip, id: string, value: unknown): Promise<void> {
  await chip.call(`/api/things/${id}`, {
    body: Buffer.from(JSON.stringify({ value })),
    type: "application/json",
  });
}
