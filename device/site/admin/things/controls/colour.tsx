import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { BLACK } from "../../../../common/thing-words.ts";
import { type ControlProps, Headline, Slider, Toggle, useDragged } from "./control.tsx";

function brightnessOf(colour: string): number {
  return Math.max(...[1, 3, 5].map((start) => Number.parseInt(colour.slice(start, start + 2), 16)));
}

export function Colour({ thing, write }: ControlProps): VNode {
  const [colour, dragColour] = useDragged(String(thing.value), write);
  // The chip keeps the colour apart from its brightness, through a reload of this page too.
  const [level, dragLevel] = useDragged(brightnessOf(colour), (brightness) => write({ brightness }));
  const isLit = colour !== BLACK;
  const lastLit = useRef("#ffffff");
  if (isLit) lastLit.current = colour;
  return (
    <>
      <Headline text={thing.label ?? (isLit ? <code>{colour}</code> : "Off")}>
        <Toggle thing={thing} write={write} isOn={isLit} />
      </Headline>
      <div class="headline">
        <input
          type="color"
          value={lastLit.current}
          aria-label={`${thing.name}: colour`}
          onInput={({ currentTarget }) => dragColour(currentTarget.value)}
        />
        <Slider label={`${thing.name}: brightness`} level={level} onDrag={dragLevel} />
      </div>
    </>
  );
}
