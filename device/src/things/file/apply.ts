import { isRecord } from "#shared/json";
import type { BoardSpec } from "../../../common/boards.ts";
import { PIN_KEYS } from "../../../common/config/keys.ts";
import { pinWarning } from "../../../common/config/pins.ts";
import { describeError } from "../../../common/errors.ts";
import { noteMistake, sortMistakes } from "../../../common/things-mistakes.ts";
import { BUILT_IN_KIND } from "../built-ins.ts";
import type { Registry } from "../registry.ts";
import { withSavedState } from "../restore.ts";
import { APP_KIND, type Declaration, type Thing } from "../thing.ts";
import { applyBuiltInEntries } from "./built-in-entries.ts";
import { isSameWiring, kindOf } from "./declaration.ts";
import { applyDefaults } from "./defaults.ts";
import { addressOf, busAddress, Entry, type PinOwners } from "./entry.ts";
import type { Kinds } from "./kind.ts";
import { type Listing, MAX_THINGS } from "./listing.ts";
import { readingKeyProblem } from "./reading-keys.ts";
import { Refused } from "./refused.ts";

/** One place for each entry of the listing, then the app's things and those that a broken file leaves running. */
type Lineup = (Thing | undefined)[];

/** Carries over the things whose wiring stands, and closes the others. */
function keepUnchanged(registry: Registry, { kinds, sources, isBroken }: Listing): Lineup {
  const lineup: Lineup = sources.map(() => undefined);
  for (const thing of registry.declared) {
    const prefix = `{"id":"${thing.id}",`;
    const unchanged = sources.indexOf(thing.source);
    const index = unchanged >= 0 ? unchanged : sources.findIndex((source) => source.startsWith(prefix));
    const source = sources[index];
    if (thing.source.startsWith(`${prefix}"kind":"${APP_KIND}"`)) lineup.push(thing);
    else if (
      source &&
      (source === thing.source || isSameWiring(kinds, thing.declaration, JSON.parse(source)))
    ) {
      thing.source = source;
      lineup[index] = thing;
    } else if (!source && isBroken && lineup.length < MAX_THINGS) {
      // The entry that cannot be read may say that it is private now.
      if (thing.declaration.public) thing.source = JSON.stringify({ ...thing.declaration, public: false });
      lineup.push(thing);
    } else {
      try {
        thing.makeSafe?.();
        thing.close?.();
      } catch (error) {
        registry.core.log.failure(thing.id, error);
      }
    }
  }
  return lineup;
}

function pinsOf({ declaration: { pin, pins } }: Thing): number[] {
  return (isRecord(pins) ? Object.values(pins) : [pin]).filter((each) => typeof each === "number");
}

function findPinOwners(registry: Registry, lineup: Lineup, listedCount: number): PinOwners {
  const owners: PinOwners = [];
  for (const key of PIN_KEYS) {
    const pin = registry.core.config[key];
    if (typeof pin === "number") owners[pin] = `${key} in config.txt`;
  }
  for (const [index, thing] of lineup.entries()) {
    if (!thing) continue;
    const owner = index < listedCount ? thing.id : `${thing.id}, which runs on until the JSON is mended`;
    for (const pin of pinsOf(thing)) owners[pin] = owner;
  }
  return owners;
}

function checkUnique(kinds: Kinds, declaration: Declaration, lineup: Lineup): void {
  const id = declaration.id.toLowerCase();
  const { addresses } = kindOf(kinds, declaration);
  const address = addresses && addressOf(declaration, addresses);
  for (const other of lineup) {
    if (other?.id.toLowerCase() === id) throw new Error(`the id ${other.id} is repeated`);
    if (other && address !== undefined && busAddress(other) === address) {
      throw new Error(`its I²C address is in use by ${other.id}`);
    }
  }
}

/** A button may write to a thing further down the file, so this waits until all run. */
function checkTargets(registry: Registry, listing: Listing): void {
  for (const [index, source] of listing.sources.entries()) {
    const declaration: Declaration = JSON.parse(source);
    const { id, thing } = declaration;
    const running = registry.find(id);
    const problem = running?.source === source && readingKeyProblem(running, declaration);
    if (problem) listing.note(listing.placeOf(index, id), problem);
    if (typeof thing !== "string" || registry.find(thing)) continue;
    listing.note(listing.placeOf(index, id), `"thing" is ${thing}, and no such thing runs`);
  }
}

function checkBootPins(listing: Listing, lineup: Lineup, board: BoardSpec): void {
  for (const [index, thing] of lineup.entries()) {
    if (!thing || index >= listing.sources.length) continue;
    for (const pin of pinsOf(thing)) {
      const warning = pinWarning(
        pin,
        kindOf(listing.kinds, thing.declaration).drivesPins ? "output" : "input",
        board,
      );
      if (warning) noteMistake(listing.warnings, listing.placeOf(index, thing.id), warning);
    }
  }
}

/** Makes the running things those of the listing. What goes wrong joins the listing's mistakes. */
export function applyListing(registry: Registry, listing: Listing): void {
  const lineup = keepUnchanged(registry, listing);
  const owners = findPinOwners(registry, lineup, listing.sources.length);
  const refused = new Refused(registry.core);
  const { sources } = listing;
  for (let step = 0; step < 2 * sources.length; step++) {
    const index = step % sources.length;
    const source = sources[index] as string;
    const isSecondRound = step >= sources.length;
    if (lineup[index] || refused.had(source) !== isSecondRound) continue;
    const entry = new Entry(registry, source, owners);
    if (entry.declaration.kind === BUILT_IN_KIND) continue;
    let isUnique = false;
    try {
      checkUnique(listing.kinds, entry.declaration, lineup);
      isUnique = true;
      const kind = kindOf(listing.kinds, entry.declaration);
      entry.declaration = withSavedState(registry.core, entry.declaration, kind.keys ?? []);
      lineup[index] = new kind(entry);
    } catch (error) {
      // The pins under a repeated id are those of its first bearer.
      if (isUnique) entry.abandon();
      refused.add(source);
      listing.note(listing.placeOf(index, entry.declaration.id), describeError(error));
    }
  }
  registry.replace(lineup.filter((thing) => thing !== undefined));
  refused.save();
  applyDefaults(registry, listing.kinds);
  applyBuiltInEntries(registry, listing);
  checkTargets(registry, listing);
  checkBootPins(listing, lineup, registry.core.board.spec);
  sortMistakes(listing.mistakes);
}
