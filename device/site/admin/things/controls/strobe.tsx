import type { VNode } from "preact";
import { formatValue } from "../../../common/format.ts";
import { type ControlProps, Headline, Slider, useDragged } from "./control.tsx";

/** The sliders reach from one pulse to the next at 600 rpm, and to a flash that blurs most fans. */
const DELAY_REACH_US = 50_000;
const LENGTH_REACH_US = 2000;

function Time({
  thing,
  write,
  part,
  label,
  reach,
}: ControlProps & { part: string; label: string; reach: number }): VNode {
  const actual = Number(thing.parts?.[part]);
  const [us, drag] = useDragged(actual, (level) => write({ [part]: level }));
  return (
    <>
      <span class="muted">
        {label}: {formatValue(us, "µs")}
      </span>
      <Slider label={`${thing.name}: ${label}`} level={us} max={Math.max(reach, actual)} onDrag={drag} />
    </>
  );
}

export function Strobe(props: ControlProps): VNode {
  const { label, value, unit } = props.thing;
  return (
    <>
      <Headline text={label ?? formatValue(value, unit)} />
      <Time {...props} part="delay_us" label="Delay" reach={DELAY_REACH_US} />
      <Time {...props} part="length_us" label="Flash" reach={LENGTH_REACH_US} />
    </>
  );
}
