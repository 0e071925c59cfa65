import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { SettingField, StoredSettings } from "../../../common/admin-api.ts";
import { fromField } from "../../../common/config/syntax.ts";
import { count } from "../../common/format.ts";
import { post, Refusal } from "../kit/api.ts";
import { askToRestart, type SectionProps } from "../kit/chip.ts";
import { Button, onSubmit } from "../kit/controls.tsx";
import { askFor, confirmFirst } from "../kit/dialog.tsx";
import { Chapter } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { SharedState, useShared } from "../kit/shared-state.ts";
import { runTask } from "../kit/tasks.tsx";
import { Field } from "./setting-field.tsx";

const SETTINGS_URL = "/admin/settings";

/** Outside the form, so that a look at another section loses nothing. */
const unsaved = new SharedState<Readonly<Record<string, string>>>({});

function edit(key: string, text: string | undefined): void {
  const { [key]: _earlier, ...others } = unsaved.value;
  unsaved.set(text === undefined ? others : { ...others, [key]: text });
}

/** The field hides what is typed, and a slip would shut the owner out. */
function askForPasswordAgain(): Promise<string | undefined> {
  return askFor({
    title: "Change the admin password?",
    text: "Your browser asks for it after the restart. If it is lost, only config.txt on the card can replace it.",
    action: "Change",
    field: { label: "The same again", value: "", isSecret: true },
  });
}

function SettingsForm({
  fields,
  stored,
}: {
  fields: readonly SettingField[];
  stored: StoredSettings;
}): VNode {
  const edits = useShared(unsaved);
  const [mistakes, setMistakes] = useState<readonly string[]>([]);

  async function save(): Promise<void> {
    const removed = stored.secrets_set.filter((key) => edits[key] === "");
    const consequence = "The panel cannot show a secret, so it cannot bring one back.";
    if (
      removed.length > 0 &&
      !(await confirmFirst(`Remove ${removed.join(" and ")}?`, consequence, "Remove"))
    )
      return;
    const repeated = edits.admin_pass ? await askForPasswordAgain() : "";
    if (repeated === undefined) return;
    const changes = fields
      .filter(({ key }) => key in edits)
      .map(({ key, syntax }) => [key, fromField(edits[key] ?? "", syntax)]);
    await runTask("Saving", async () => {
      if (repeated !== (edits.admin_pass ?? "").trim()) {
        throw new Error("Nothing was saved: the two admin passwords differ.");
      }
      try {
        await post(SETTINGS_URL, Object.fromEntries(changes));
      } catch (error) {
        if (!(error instanceof Refusal && error.status === 400)) throw error;
        // Each line starts with the key that it is about.
        setMistakes(error.message.split("\n"));
        document.getElementById(error.message.replace(/\s.*/s, ""))?.focus();
        throw new Error(`Nothing was saved: ${error.message}`);
      }
      unsaved.set({});
      setMistakes([]);
      return "Saved. The settings apply after a restart.";
    });
  }

  const editCount = Object.keys(edits).length;
  return (
    <form onSubmit={onSubmit(save)}>
      <div class="toolbar save">
        <p class="muted">
          {editCount > 0 && `${count(editCount, "change")} not saved.`}
          {editCount === 0 &&
            (stored.restart_needed
              ? "Saved changes wait for a restart."
              : "Saving keeps the comments in config.txt.")}
        </p>
        <div class="actions">
          {stored.restart_needed && <Button onPress={askToRestart}>Restart now</Button>}
          <Button look="solid" isDisabled={editCount === 0}>
            Save
          </Button>
        </div>
      </div>
      {stored.problems.map((problem) => (
        <p key={problem} class="callout">
          {problem}
        </p>
      ))}
      {[...new Set(fields.map(({ group }) => group))].map((title) => (
        <Chapter key={title} title={title}>
          <div class="fields">
            {fields
              .filter(({ group }) => group === title)
              .map((field) => (
                <Field
                  key={field.key}
                  field={field}
                  stored={stored}
                  edit={edits[field.key]}
                  mistake={mistakes.find((line) => line.startsWith(`${field.key} `))}
                  onEdit={(text) => edit(field.key, text)}
                />
              ))}
          </div>
        </Chapter>
      ))}
    </form>
  );
}

export function Settings({ info }: SectionProps): VNode {
  const fields = useJson<SettingField[]>(`${SETTINGS_URL}/fields`);
  return (
    <>
      {info.data?.storage === "none" && (
        <p class="callout">The card is out. Once it is back, its config.txt replaces what you save now.</p>
      )}
      <Await loaded={useJson<StoredSettings>(SETTINGS_URL)}>
        {(stored) => (
          <Await loaded={fields}>{(list) => <SettingsForm fields={list} stored={stored} />}</Await>
        )}
      </Await>
    </>
  );
}
