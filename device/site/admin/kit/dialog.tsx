import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { SharedState, useShared } from "./shared-state.ts";

interface Question {
  readonly title: string;
  readonly text?: string;
  /** The label of the button that goes ahead. */
  readonly action: string;
  /** A box to tick, with what it stands for. Ticking it makes the answer "on". */
  readonly option?: { readonly label: string; readonly details: readonly string[] };
  readonly field?: { readonly label: string; readonly value: string; readonly isSecret?: boolean };
}

const open = new SharedState<(Question & { answer(value: string | undefined): void }) | undefined>(undefined);

/** Asks for a line of text. Undefined if the owner backs out. */
export function askFor(question: Question): Promise<string | undefined> {
  return new Promise((answer) => open.set({ ...question, answer }));
}

/** Asks before something that cannot be undone. */
export async function confirmFirst(title: string, text: string, action: string): Promise<boolean> {
  return (await askFor({ title, text, action })) !== undefined;
}

export function Dialog(): VNode {
  const question = useShared(open);
  const dialog = useRef<HTMLDialogElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (!question) return;
    dialog.current?.showModal();
    input.current?.select();
  }, [question]);

  const finish = (event: Event, value?: string): void => {
    event.preventDefault();
    dialog.current?.close();
    open.set(undefined);
    question?.answer(value);
  };
  return (
    <dialog ref={dialog} aria-labelledby="question" aria-describedby="consequence" onCancel={finish}>
      {question && (
        <form
          onSubmit={(event) =>
            finish(event, box.current?.checked ? "on" : (input.current?.value.trim() ?? ""))
          }
        >
          <h2 id="question">{question.title}</h2>
          <p id="consequence">{question.text}</p>
          {question.field && (
            <label class="field">
              {question.field.label}
              <input
                ref={input}
                {...(question.field.isSecret ? { type: "password" } : { type: "text" })}
                defaultValue={question.field.value}
                required
                autocapitalize="off"
              />
            </label>
          )}
          {question.option && (
            <div>
              <label>
                <input ref={box} type="checkbox" />
                {question.option.label}
              </label>
              {question.option.details.map((detail) => (
                <p key={detail} class="muted">
                  {detail}
                </p>
              ))}
            </div>
          )}
          <div class="actions">
            <button type="button" class="quiet" onClick={finish}>
              Cancel
            </button>
            <button type="submit" class={question.field ? "" : "danger"}>
              {question.action}
            </button>
          </div>
        </form>
      )}
    </dialog>
  );
}
