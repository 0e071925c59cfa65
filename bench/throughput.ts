import type { Edge } from "../device/sim/edge/edge.ts";
import { LINK_ONLY, withBareWorker, withEmptyRelay } from "./baselines.ts";
import { atLeast, type Figure, median, noted } from "./figure.ts";
import { relayedRate, rootRate } from "./load.ts";
import { withSystem } from "./rig.ts";

const WARM_UP_ROUNDS = 3;
const ROUNDS = 7;

/** Where a load goes in: at workerd's own socket, or at Miniflare's entry Worker, as for HelloESP's figure. */
type Door = (edge: Edge) => Promise<string>;
const DIRECT: Door = async (edge) => edge.url;
const THROUGH_MINIFLARE: Door = async (edge) => (await edge.miniflare.ready).origin;

/** The load takes turns with the bare call, and the ratio is the median of its rounds. */
async function compare(
  bareOrigin: string,
  measureRate: () => Promise<number>,
): Promise<{ bare: number; ratio: number }> {
  const rounds: { bare: number; ratio: number }[] = [];
  while (rounds.length < WARM_UP_ROUNDS + ROUNDS) {
    const bare = await rootRate(bareOrigin);
    rounds.push({ bare, ratio: (await measureRate()) / bare });
  }
  const warm = rounds.slice(WARM_UP_ROUNDS);
  return { bare: median(warm.map(({ bare }) => bare)), ratio: median(warm.map(({ ratio }) => ratio)) };
}

function measureAt(door: Door, label: string): Promise<Figure[]> {
  return withBareWorker(async (bareEdge) => {
    const bare = await door(bareEdge);
    const compareAt = async (edge: Edge, rate = rootRate): ReturnType<typeof compare> => {
      const origin = await door(edge);
      return compare(bare, () => rate(origin));
    };
    const relayed = await withSystem({ engine: LINK_ONLY }, (system) =>
      compareAt(system.edge, (origin) => relayedRate(system, origin)),
    );
    const empty = await withEmptyRelay(compareAt);
    const pages = await withSystem({}, (system) => compareAt(system.edge));
    return [
      noted(`Bare Worker-to-object calls a second, ${label}`, Math.round(relayed.bare)),
      noted("Relayed requests over that", relayed.ratio),
      noted("Those of a relay that does nothing else, over that", empty.ratio),
      atLeast("Edge-answered home pages over that", pages.ratio, 0.8),
    ];
  });
}

export async function measureThroughput(): Promise<Figure[]> {
  return [
    ...(await measureAt(THROUGH_MINIFLARE, "through Miniflare")),
    ...(await measureAt(DIRECT, "straight to workerd")),
  ];
}
