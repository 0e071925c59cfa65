import type { VNode } from "preact";
import { formatSpan, formatValue } from "../../../common/format.ts";
import { Badge, Facts } from "../../kit/layout.tsx";
import { Sparkline } from "../../overview/sparkline.tsx";
import { link, SAMPLE_SECONDS } from "../link.ts";
import type { Thing } from "../model.ts";
import { type ControlProps, Headline } from "./control.tsx";

/** A change of less than this share of the value is drawn as a ripple. */
const NOISE_SHARE = 0.02;

function Trail({ thing: { id, name, value } }: { thing: Thing }): VNode {
  const samples = link.trails.get(id) ?? [];
  return (
    <Sparkline
      name={name}
      values={[...samples, Number(value)]}
      period={formatSpan(Math.max(1, samples.length) * SAMPLE_SECONDS)}
      minSpan={Math.abs(Number(value)) * NOISE_SHARE || 1}
      format={formatValue}
    />
  );
}

/** A thing that is only read: its value, where that has been while the page was open, and its parts. */
export function Reading({ thing }: ControlProps): VNode {
  const { id, value, unit, label, parts, units } = thing;
  const isNumber = typeof value === "number";
  const facts = Object.entries(parts ?? {}).map(([name, part]) => [name, formatValue(part, units[name])]);
  if (value === null) {
    return (
      <>
        <Badge verdict="fail">{label ?? "No reading"}</Badge>
        {Object.values(parts ?? {}).some((part) => typeof part === "number") && (
          <Facts facts={Object.fromEntries(facts)} />
        )}
      </>
    );
  }
  return (
    <>
      <Headline text={label ?? formatValue(value, unit)}>
        {label && isNumber && <span class="muted">{formatValue(value, unit)}</span>}
        {!isNumber && <span class="lamp" data-on={value} />}
      </Headline>
      {isNumber && id !== "uptime" && <Trail thing={thing} />}
      {parts && <Facts facts={Object.fromEntries(facts)} />}
    </>
  );
}
