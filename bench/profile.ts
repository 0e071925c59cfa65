import type { System } from "../test/support/system.ts";
import { LINK_ONLY } from "./baselines.ts";
import { type Figure, noted } from "./figure.ts";
import { Inspector } from "./inspector.ts";
import { relayedRate } from "./load.ts";
import { withSystem } from "./rig.ts";

const ROUNDS = 4;
const SAMPLE_MICROSECONDS = 200;
const FUNCTIONS_SHOWN = 3;

interface ProfileNode {
  readonly callFrame: { readonly functionName: string; readonly lineNumber: number };
  readonly hitCount: number;
}

function kindOf({ callFrame: { functionName, lineNumber } }: ProfileNode): string {
  if (lineNumber >= 0) return "The Worker's JavaScript, with Hono and Valibot";
  if (functionName === "(garbage collector)") return "Garbage collection";
  const isCall = /^\w/.test(functionName);
  return isCall
    ? "Calls into workerd, such as fetch and Response"
    : "workerd by itself: sockets, HTTP, events";
}

/** Each group's share of all samples, largest first. */
function shares(nodes: readonly ProfileNode[], groupOf: (node: ProfileNode) => string | undefined): Figure[] {
  const samples = (some: readonly ProfileNode[]): number =>
    some.reduce((sum, node) => sum + node.hitCount, 0);
  return [...Map.groupBy(nodes, groupOf)]
    .flatMap(([name, group]) => (name ? noted(`${name}, %`, (100 * samples(group)) / samples(nodes)) : []))
    .sort((a, b) => b.value - a.value);
}

async function relay(system: System): Promise<void> {
  for (let round = 0; round < ROUNDS; round++) await relayedRate(system, system.urls.site);
}

/**
 * Where workerd's time goes under the throughput benchmark's relayed requests. The WebSocket hop is the limit, and
 * then a sum of small costs. Gathering frames on a timer, to send fewer messages, is slower.
 */
export function measureProfile(): Promise<Figure[]> {
  return withSystem({ engine: LINK_ONLY, inspects: true }, async (system) => {
    await relay(system);
    const inspector = await Inspector.open(system);
    await inspector.call("Profiler.enable");
    await inspector.call("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
    await inspector.call("Profiler.start");
    await relay(system);
    const { profile } = await inspector.call<{ profile: { nodes: ProfileNode[] } }>("Profiler.stop");
    inspector.close();
    const functions = shares(profile.nodes, ({ callFrame: { functionName, lineNumber } }) =>
      lineNumber < 0 ? undefined : `In ${functionName || "a closure"}, line ${lineNumber + 1} of the bundle`,
    );
    return [...shares(profile.nodes, kindOf), ...functions.slice(0, FUNCTIONS_SHOWN)];
  });
}
