import { toFahrenheit } from "../../../common/air.ts";
import type { Core } from "../../base/core.ts";
import { roundTo } from "../../base/numbers.ts";
import type { TimeSync } from "../../net/time/time-sync.ts";
import type { Station } from "../../net/wifi/station.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import { AIR_IDS } from "../../things/built-ins.ts";
import { type Reading, readingOf } from "../../things/reading.ts";
import type { Registry } from "../../things/registry.ts";
import type { Thing } from "../../things/thing.ts";
import { LINE_LENGTH, type Page } from "./layout.ts";

export type PageCore = Pick<Core, "board" | "config" | "link" | "storage" | "time" | "timers">;

/** The features whose state the display shows. */
export interface Sources {
  readonly station: Pick<Station, "isConfigured" | "isJoined" | "lastFailure">;
  readonly timeSync: Pick<TimeSync, "isReady">;
  readonly registry: Pick<Registry, "airSensors" | "find" | "readings">;
  readonly visitors: Pick<Visitors, "total" | "today" | "countryCount">;
  /** The app's. */
  readonly pages?: readonly (() => Page)[];
}

export const PENDING = "...";
export const FAILED = "FAILED";
const FIRST_READING_MS = 5000;
/** What the checklist has room for. */
const SENSOR_LINES = 2;
const READINGS_A_PAGE = 5;
const AIR_READINGS = 4;

function spread(label: string, value: string | number): string {
  return `${label} ${String(value).padStart(LINE_LENGTH - label.length - 1)}`;
}

function sensorState(core: PageCore, sensor: Thing): string {
  if (!sensor.isDead) return "ok";
  if (sensor.isDegraded) return FAILED;
  return core.timers.nowMs() < FIRST_READING_MS ? PENDING : "none";
}

/** Where there are too many, a failure comes first, and a part that is not fitted last. */
function sensorLines(core: PageCore, sensors: Thing[]): string[] {
  const rank = (sensor: Thing): number => [FAILED, PENDING, "ok", "none"].indexOf(sensorState(core, sensor));
  if (sensors.length > SENSOR_LINES)
    sensors.sort((one, other) => rank(one) - rank(other)).splice(SENSOR_LINES);
  return sensors.map((sensor) => spread(sensor.declaration.kind.toUpperCase(), sensorState(core, sensor)));
}

function attemptState(isUp: boolean, hasFailed: boolean): string {
  if (isUp) return "ok";
  return hasFailed ? FAILED : PENDING;
}

/** A line a part, each ending in its state. */
export function checklistPage(core: PageCore, sources: Sources): Page {
  const { link, storage, time } = core;
  const { station, timeSync, registry } = sources;
  const wifi = attemptState(station.isJoined, station.lastFailure !== "");
  return {
    title: "chipsite",
    lines: [
      spread("Card", storage.onCard ? attemptState(storage.available, true) : "none"),
      ...sensorLines(core, [...registry.airSensors()]),
      spread("Wi-Fi", station.isConfigured ? wifi : "not set"),
      spread("Time", attemptState(time.isSet, timeSync.isReady)),
      spread("Link", link.isConfigured ? attemptState(link.isUp, link.lastFailure !== "") : "not set"),
    ],
  };
}

function addressPage({ board, config }: PageCore, { station }: Sources): Page {
  if (!station.isConfigured)
    return { title: "Address", headline: "No Wi-Fi", lines: ["Set wifi_ssid in config.txt"] };
  const status = board.wifi.status();
  if (!status)
    return { title: "Address", headline: "No Wi-Fi", lines: [config.wifi_ssid, station.lastFailure] };
  const site = (config.public_url || config.worker_url).replace(/^\w+:\/\/|\/$/g, "");
  return { title: "Address", lines: [status.address, `${config.hostname}.local`, "", site] };
}

function figure({ value, channel }: Reading): string {
  if (value === null) return "--";
  if (channel.class === "flag") return value ? "On" : "Off";
  return `${roundTo(value, channel.decimals)} ${channel.unit}`.trim().slice(0, LINE_LENGTH - 2);
}

/** The figure stays whole. A long name gives way, its start before its part. */
function readingLine(reading: Reading): string {
  const text = figure(reading);
  const room = LINE_LENGTH - text.length - 1;
  const name = reading.name.replaceAll("₂", "2") + (reading.isSettling ? " warm-up" : "");
  const part = reading.id.slice(reading.thingId.length + 1);
  if (!part || reading.isSettling || name.length <= room) return spread(name.slice(0, room), text);
  const end = ` ${part.slice(0, 4)}`;
  return spread(
    (name.slice(0, -part.length - 1).slice(0, Math.max(1, room - end.length)) + end).slice(0, room),
    text,
  );
}

/** The first reading of the air in large figures, and as many others as fit. */
function airPage(_core: PageCore, { registry }: Sources): Page {
  const readings = AIR_IDS.slice(0, AIR_READINGS).map((id) => readingOf(registry.find(id) as Thing, id));
  const first = readings.shift() as Reading;
  const { value, channel } = first;
  return {
    title: spread("Air", value === null ? "--" : `${Math.round(toFahrenheit(value))} °F`),
    headline: value === null ? "--" : value.toFixed(channel.decimals) + channel.unit,
    lines: readings.map(readingLine),
  };
}

/** One page of the things that have `display`, or undefined past the last. */
function thingsPage({ registry }: Sources, index: number): Page | undefined {
  const lines: string[] = [];
  let skipped = 0;
  for (const reading of registry.readings("display")) {
    if (skipped++ >= index * READINGS_A_PAGE && lines.push(readingLine(reading)) === READINGS_A_PAGE) break;
  }
  return lines.length > 0 ? { title: "Things", lines } : undefined;
}

function visitorsPage(_core: PageCore, { visitors }: Sources): Page {
  return {
    title: "Visitors",
    headline: String(visitors.total),
    lines: ["", spread("Today", visitors.today), spread("Countries", visitors.countryCount)],
  };
}

function linkPage({ board, link, time, timers }: PageCore): Page {
  const title = spread("Link", time.isSet ? time.local().toISOString().slice(11, 16) : "");
  if (link.isConfigured && !link.isUp) return { title, headline: "Offline", lines: [link.lastFailure] };
  const minutes = Math.floor(timers.nowMs() / 60_000);
  const uptime = `${Math.floor(minutes / 1440)}d ${Math.floor(minutes / 60) % 24}h ${minutes % 60}m`;
  const wifi = board.wifi.status();
  return {
    title,
    headline: link.isConfigured ? "Online" : "LAN only",
    lines: ["", spread("Signal", wifi ? `${Math.round(wifi.rssi)} dBm` : "--"), spread("Uptime", uptime)],
  };
}

const STANDING_PAGES = Object.freeze([addressPage, airPage, visitorsPage, linkPage]);

/** The pages that take turns, or undefined past the last. */
export function pageInTurn(core: PageCore, sources: Sources, turn: number): Page | undefined {
  const index = turn - STANDING_PAGES.length;
  if (index < 0) return STANDING_PAGES[turn]?.(core, sources);
  return sources.pages?.[index]?.() ?? thingsPage(sources, index - (sources.pages?.length ?? 0));
}
