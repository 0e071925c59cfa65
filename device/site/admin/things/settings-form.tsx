import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../common/format.ts";
import { messageOf } from "../kit/api.ts";
import { Button, onSubmit } from "../kit/controls.tsx";
import { SharedState, useShared } from "../kit/shared-state.ts";
import { runTask } from "../kit/tasks.tsx";
import { link } from "./link.ts";
import type { Thing } from "./model.ts";
import { fieldId, parseInput, SettingInput } from "./setting-input.tsx";

/** What was typed and is not saved, by id. It outlasts a look at another page. */
const edits = new SharedState<ReadonlyMap<string, string>>(new Map());

function edit(id: string, text: string | undefined): void {
  const next = new Map(edits.value);
  if (text === undefined) next.delete(id);
  else next.set(id, text);
  edits.set(next);
}

/** A form made from the declarations. A field follows the chip until it is typed in. */
export function SettingsForm({ settings }: { settings: readonly Thing[] }): VNode {
  const typed = useShared(edits);
  const [refusals, setRefusals] = useState<ReadonlyMap<string, string>>(new Map());
  const edited = settings.filter(({ id }) => typed.has(id));

  async function save(): Promise<string> {
    const refused = new Map<string, string>();
    for (const thing of edited) {
      const text = typed.get(thing.id) ?? "";
      try {
        await link.write(thing.id, parseInput(thing, text));
        if (edits.value.get(thing.id) === text) edit(thing.id, undefined);
      } catch (error) {
        refused.set(thing.id, messageOf(error));
      }
    }
    setRefusals(refused);
    const unsaved = edited.filter(({ id }) => refused.has(id));
    if (!unsaved[0]) return `Saved ${count(edited.length, "setting")}.`;
    document.getElementById(fieldId(unsaved[0]))?.focus();
    throw new Error(unsaved.map(({ id, name }) => `${name} was not saved. ${refused.get(id)}`).join("\n"));
  }

  return (
    // The chip judges the values. The browser would also enforce `step`, which is only a guide.
    <form noValidate onSubmit={onSubmit(() => runTask("Saving", save))}>
      <div class="fields">
        {settings.map((thing) => (
          <SettingInput
            key={thing.id}
            thing={thing}
            typed={typed.get(thing.id)}
            refusal={typed.has(thing.id) ? refusals.get(thing.id) : undefined}
            onEdit={(text) => {
              setRefusals(new Map([...refusals].filter(([id]) => id !== thing.id)));
              edit(thing.id, text);
            }}
          />
        ))}
      </div>
      {settings.some(({ writable }) => writable) && (
        <div class="actions">
          <Button look="solid" isDisabled={edited.length === 0}>
            Save
          </Button>
          {edited.length > 0 && <p class="muted">{count(edited.length, "change")} not saved.</p>}
        </div>
      )}
    </form>
  );
}
