import { describeError } from "../../../common/errors.ts";
import {
  AIR_IDS,
  BUILT_IN_KIND,
  type BuiltInId,
  builtInChannel,
  findEntry,
  findFeed,
  isBuiltInId,
} from "../built-ins.ts";
import { readingOf } from "../reading.ts";
import type { Registry } from "../registry.ts";
import type { Declaration } from "../thing.ts";
import type { Listing } from "./listing.ts";
import { partProblem } from "./reading-keys.ts";

function checkSource(registry: Registry, id: BuiltInId, source: string): void {
  const [thingId = ""] = source.split(".");
  if (thingId === id) throw new Error(`"source" is ${id} itself`);
  if (isBuiltInId(thingId))
    throw new Error(`"source" must be a thing of this file, and ${thingId} is built in`);
  const feed = findFeed(registry, source);
  if (!feed) throw new Error(`"source" is ${source}, and no such thing runs`);
  const [thing, name] = feed;
  const problem = thing.mainChannel ? partProblem(thing, name) : `${thing.id} has no number`;
  if (problem) throw new Error(`"source": ${problem}`);
  const wanted = builtInChannel(id);
  const { unit, class: sort } = readingOf(thing, name).channel;
  if (unit === wanted.unit && (sort ?? wanted.class) === wanted.class) return;
  const found = unit === wanted.unit ? `measures ${sort}` : unit ? `is in ${unit}` : "has no unit";
  throw new Error(`"source" must be ${id} in ${wanted.unit}, and ${source} ${found}`);
}

/** Takes the entries that adjust built-in things. A source may be further down the file, so this waits until all run. */
export function applyBuiltInEntries(registry: Registry, listing: Listing): void {
  const entries: string[] = [];
  for (const [index, text] of listing.sources.entries()) {
    const { id, kind, source }: Declaration = JSON.parse(text);
    if (kind !== BUILT_IN_KIND || !isBuiltInId(id)) continue;
    try {
      if (findEntry(entries, id)) throw new Error(`the id ${id} is repeated`);
      if (source !== undefined && !AIR_IDS.includes(id))
        throw new Error(`only ${AIR_IDS.join(", ")} take a "source"`);
      if (source !== undefined) checkSource(registry, id, source);
      entries.push(text);
    } catch (error) {
      listing.note(listing.placeOf(index, id), describeError(error));
    }
  }
  registry.builtInEntries = entries;
}
