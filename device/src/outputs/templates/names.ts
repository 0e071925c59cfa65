import type { ThingState } from "#shared/stats";
import { siteUrl } from "../../../common/config/site-url.ts";
import { siteValue } from "../../../common/site-markup.ts";
import { wordFor } from "../../../common/thing-words.ts";
import { escapeMarkup } from "../../net/http/responses.ts";
import { themeLink } from "../../site/look/look.ts";
import { AIR_IDS } from "../../things/built-ins.ts";
import { shownValue } from "../../things/calibration.ts";
import { SITE_ID } from "../../things/file/declaration.ts";
import type { Registry } from "../../things/registry.ts";
import { findPart, furtherStates, stateOf } from "../../things/state.ts";
import type { Thing, ThingsCore, Value } from "../../things/thing.ts";

function siteText(core: ThingsCore, key = ""): string {
  const { config, time } = core;
  if (key === "theme") return themeLink(core);
  if (key === "location") return escapeMarkup(config.location);
  if (key !== "time") return siteValue(config, siteUrl(config), key) ?? "";
  return time.isSet ? time.stamp().slice(0, "YYYY-MM-DD hh:mm".length).replace("T", " ") : "";
}

function thingText(thing: Thing, key: string | undefined): Value | undefined {
  if (key === undefined || key === "value") return shownValue(thing);
  return key === "label" || key === "name" || key === "unit" ? stateOf(thing)[key] : findPart(thing, key);
}

function row(state: ThingState): string {
  const { name, value, unit } = state;
  const reading = value === null ? "" : `${value}${unit ? `\u00a0${unit}` : ""}`;
  return `<div><dt>${escapeMarkup(name)}</dt><dd>${escapeMarkup(wordFor(state) ?? reading)}</dd></div>`;
}

/** The markup for a template's `%name%`. A private thing is an unknown name unless the reader is local. */
export function* fillName(registry: Registry, isLocal: boolean, name: string): Generator<string, void> {
  const [id = "", key] = name.split(".");
  if (id !== SITE_ID) {
    const thing = registry.find(id);
    if (thing && (isLocal || thing.isPublic)) yield escapeMarkup(String(thingText(thing, key) ?? ""));
  } else if (key === "things") {
    for (const thing of registry.list()) {
      if (!registry.declared.includes(thing) || !thing.isPublic) continue;
      for (const state of [stateOf(thing), ...furtherStates(thing)]) yield row(state);
    }
  } else if (key === "readings") {
    for (const id of AIR_IDS) if (registry.read(id) !== null) yield row(stateOf(registry.find(id) as Thing));
  } else yield siteText(registry.core, key);
}
