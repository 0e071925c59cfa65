import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../../kit/controls.tsx";
import { confirmFirst } from "../../kit/dialog.tsx";
import { Await, useJson, useLoaded } from "../../kit/loading.tsx";
import { useShared } from "../../kit/shared-state.ts";
import type { Mistake } from "../model.ts";
import { draft, readSource, SOURCE_URL, saveSource } from "./draft.ts";
import { addEntry, BUILT_IN_STARTERS, listStarters, rangeOf } from "./source.ts";

interface Findings {
  readonly mistakes: readonly Mistake[];
  readonly warnings: readonly Mistake[];
}

interface MistakeListProps {
  readonly title: string;
  readonly mistakes: readonly Mistake[];
  onShow(mistake: Mistake): void;
}

function MistakeList({ title, mistakes, onShow }: MistakeListProps): VNode {
  return (
    <ol class="mistakes" aria-label={title}>
      {mistakes.map((mistake) => {
        const { line, column, entry, id, message } = mistake;
        return (
          <li key={`${line} ${column} ${message}`} class="callout">
            <button type="button" class="quiet" onClick={() => onShow(mistake)}>
              Line {line}, column {column}
            </button>
            <p>
              {entry !== null && <b>{id ?? `Entry ${entry}`}: </b>}
              {message}
            </p>
          </li>
        );
      })}
    </ol>
  );
}

function SourceEditor({ stored, mistakes, warnings }: Findings & { stored: string }): VNode {
  const starters = [
    ...listStarters(useJson<string[]>("/admin/things/kinds").data ?? []),
    ...BUILT_IN_STARTERS,
  ];
  const [hint, setHint] = useState("");
  const { base, text } = useShared(draft) ?? { base: stored, text: stored };
  const isEdited = text !== base;
  const area = useRef<HTMLTextAreaElement>(null);
  const gutter = useRef<HTMLOListElement>(null);
  const lines = text.split("\n");
  // The places are those of the saved file.
  const marked = lines.length === stored.split("\n").length ? mistakes.map(({ line }) => line) : [];
  const save = (): Promise<void> => saveSource({ base, text });
  const show = (mistake: Mistake): void => select(rangeOf(text, mistake));
  useLayoutEffect(() => {
    // With nothing typed, the editor follows the card.
    if (draft.value?.text === draft.value?.base) draft.set(undefined);
  }, [stored]);

  function select([start, end]: [number, number]): void {
    if (!area.current) return;
    area.current.focus({ preventScroll: true });
    area.current.setSelectionRange(start, end);
    const line = area.current.value.slice(0, start).split("\n").length;
    (gutter.current?.children[line - 1] ?? gutter.current?.lastElementChild)?.scrollIntoView({
      block: "center",
    });
  }

  function add({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void {
    const starter = starters.find(({ name }) => name === menu.value);
    menu.value = "";
    if (!starter) return;
    setHint(starter.keys.length > 0 ? `The keys of ${starter.kind} are ${starter.keys.join(", ")}.` : "");
    const added = addEntry(text, starter) ?? addEntry(`${text}{\n  "things": []\n}\n`, starter);
    if (!added || !area.current) return;
    draft.set({ base, text: added.text });
    area.current.value = added.text;
    select(added.range);
  }

  async function discard(): Promise<void> {
    const consequence = "The editor goes back to the file on the card.";
    if (await confirmFirst("Discard your changes?", consequence, "Discard")) draft.set(undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void save();
  }

  return (
    <>
      <div class="toolbar save">
        <select aria-label="Add a thing" onChange={add}>
          <option value="">Add a thing…</option>
          {starters.map(({ name, kind, description }) => (
            <option key={name} value={name}>
              {description ? `${kind}: ${description}` : kind}
            </option>
          ))}
        </select>
        <div class="actions">
          {isEdited && <Button onPress={discard}>Discard</Button>}
          <Button look="solid" isDisabled={!isEdited && mistakes.length === 0} onPress={save}>
            Save
          </Button>
        </div>
      </div>
      <MistakeList title="Mistakes" mistakes={mistakes} onShow={show} />
      <MistakeList title="Warnings" mistakes={warnings} onShow={show} />
      <div class="source">
        <ol ref={gutter} aria-hidden="true">
          {lines.map((_line, index) => (
            <li key={index} data-mistake={marked.includes(index + 1)}>
              {index + 1}
            </li>
          ))}
        </ol>
        <textarea
          ref={area}
          aria-label="things.json"
          value={text}
          rows={lines.length + 1}
          wrap="off"
          spellcheck={false}
          autocapitalize="off"
          autocorrect="off"
          onInput={({ currentTarget }) => draft.set({ base, text: currentTarget.value })}
          onKeyDown={onKeyDown}
        />
      </div>
      <p class="muted">
        {hint} Saving applies the file. Any thing may also have a <code>name</code>, <code>unit</code>,{" "}
        <code>page</code>, <code>group</code>, <code>labels</code> and <code>"public": true</code>. One with a
        number or a flag takes <code>log</code> and <code>display</code>, a number <code>scale</code> and{" "}
        <code>offset</code>, and an output <code>restore</code>.
      </p>
    </>
  );
}

export function Editor(findings: Findings): VNode {
  return (
    <Await loaded={useLoaded(SOURCE_URL, readSource)}>
      {(stored) => <SourceEditor stored={stored} {...findings} />}
    </Await>
  );
}
