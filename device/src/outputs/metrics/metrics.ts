import { shownParts } from "../../things/calibration.ts";
import type { Registry } from "../../things/registry.ts";
import { stateOf } from "../../things/state.ts";
import type { Value } from "../../things/thing.ts";

export const METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

function heading(metric: string, help: string): string {
  return `# HELP chipsite_thing_${metric} ${help}\n# TYPE chipsite_thing_${metric} gauge\n`;
}

function quoted(text: string | null | undefined): string {
  return `"${(text ?? "").replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

function isMeasurable(value: Value): boolean {
  return typeof value === "number" || typeof value === "boolean";
}

/** Every thing in Prometheus's text format, which wants each metric's lines together. */
export function* metrics(registry: Registry): Generator<string, void> {
  yield heading("up", "1 unless the thing is a dead sensor.");
  for (const thing of registry.list()) yield `chipsite_thing_up{id="${thing.id}"} ${Number(!thing.isDead)}\n`;

  yield heading("value", "The value of a thing.");
  for (const thing of registry.list()) {
    const { id, kind, name, unit, value } = stateOf(thing);
    if (!isMeasurable(value)) continue;
    yield `chipsite_thing_value{id="${id}",kind="${kind}",name=${quoted(name)},unit=${quoted(unit)}} ${Number(value)}\n`;
  }

  yield heading("part", "One part of a thing that has several.");
  for (const thing of registry.declared) {
    for (const [part, value, unit] of shownParts(thing)) {
      if (!isMeasurable(value)) continue;
      yield `chipsite_thing_part{id="${thing.id}",part="${part}",unit=${quoted(unit)}} ${Number(value)}\n`;
    }
  }
}
