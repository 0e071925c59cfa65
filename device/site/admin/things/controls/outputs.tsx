import type { VNode } from "preact";
import { MAX_LEVEL } from "../../../../common/thing-words.ts";
import { count, formatState } from "../../../common/format.ts";
import { type ControlProps, Headline, Slider, Toggle, useDragged } from "./control.tsx";

export function SwitchControl({ thing, write }: ControlProps): VNode {
  return (
    <Headline text={formatState(thing)}>
      <Toggle thing={thing} write={write} isOn={thing.value === true} />
    </Headline>
  );
}

export function Dimmer({ thing, write }: ControlProps): VNode {
  // The chip gives and takes the calibrated value, and the slider moves the duty.
  const scale = Number(thing.declaration.scale) || 1;
  const offset = Number(thing.declaration.offset) || 0;
  const [value, drag] = useDragged(Number(thing.value), write);
  const duty = Math.round((value - offset) / scale);
  return (
    <>
      <Headline text={formatState({ ...thing, value: thing.unit ? value : duty })}>
        <span class="muted">
          {duty} of {MAX_LEVEL}
        </span>
      </Headline>
      <Slider label={thing.name} level={duty} onDrag={(level) => drag(level * scale + offset)} />
    </>
  );
}

export function PushButton({ thing, write }: ControlProps): VNode {
  return (
    <div class="headline">
      <span class="muted">{count(Number(thing.value), "press", "presses")}</span>
      <button type="button" aria-label={`Press ${thing.name}`} onClick={() => write(true)}>
        Press
      </button>
    </div>
  );
}
