import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { MAX_LEVEL } from "../../../../common/thing-words.ts";
import type { Thing } from "../model.ts";

export interface ControlProps {
  readonly thing: Thing;
  /** Resolves once the chip has answered. The card shows a refusal. */
  readonly write: (value: unknown) => Promise<void>;
}

/** A card's main line: the value in large type, and a control beside it. */
export function Headline({
  text,
  children,
}: {
  text: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="headline">
      <p>{text}</p>
      {children}
    </div>
  );
}

/** It moves only when the chip says so. */
export function Toggle({ thing, write, isOn }: ControlProps & { isOn: boolean }): VNode {
  return (
    <button
      type="button"
      class="toggle"
      role="switch"
      aria-label={thing.name}
      aria-checked={isOn}
      onClick={() => write(!isOn)}
    />
  );
}

/**
 * For a control that is dragged. It shows the finger's value at once, and has one write under way at a time,
 * so the chip gets the latest value and no backlog.
 */
export function useDragged<Level>(
  actual: Level,
  write: ControlProps["write"],
): [Level, (level: Level) => void] {
  const [dragged, setDragged] = useState<Level | undefined>(undefined);
  const wanted = useRef<Level | undefined>(undefined);
  async function drag(level: Level): Promise<void> {
    const isWriting = wanted.current !== undefined;
    wanted.current = level;
    setDragged(level);
    if (isWriting) return;
    for (let sent: Level | undefined; sent !== wanted.current; ) {
      sent = wanted.current;
      await write(sent);
    }
    wanted.current = undefined;
    setDragged(undefined);
  }
  return [dragged ?? actual, drag];
}

interface SliderProps {
  readonly label: string;
  readonly level: number;
  readonly max?: number;
  readonly onDrag: (level: number) => void;
}

export function Slider({ label, level, max = MAX_LEVEL, onDrag }: SliderProps): VNode {
  return (
    <input
      type="range"
      max={max}
      value={level}
      aria-label={label}
      onInput={({ currentTarget }) => onDrag(currentTarget.valueAsNumber)}
    />
  );
}
