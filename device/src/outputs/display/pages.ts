import type { Core } from "../../base/core.ts";
import { toFahrenheit } from "../../drivers/sensors/derived.ts";
import type { Sensors } from "../../drivers/sensors/sensors.ts";
import type { TimeSync } from "../../net/time/time-sync.ts";
import type { Station } from "../../net/wifi/station.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import { LINE_LENGTH, type Page } from "./layout.ts";

export type PageCore = Pick<Core, "board" | "config" | "link" | "storage" | "time" | "timers">;

/** The features whose state the display shows. */
export interface Sources {
  readonly station: Pick<Station, "isConfigured" | "isJoined" | "lastFailure">;
  readonly timeSync: Pick<TimeSync, "isReady">;
  readonly sensors: Pick<Sensors, "readings" | "degraded" | "gasIsSettling">;
  readonly visitors: Pick<Visitors, "total" | "today" | "countryCount">;
}

export const PENDING = "...";
export const FAILED = "FAILED";
const FIRST_READING_MS = 5000;

function spread(label: string, value: string | number): string {
  return `${label} ${String(value).padStart(LINE_LENGTH - label.length - 1)}`;
}

function sensorState(core: PageCore, { sensors }: Sources, name: string, reading: number | null): string {
  if (reading !== null) return "ok";
  if (sensors.degraded.includes(name)) return FAILED;
  return core.timers.nowMs() < FIRST_READING_MS ? PENDING : "none";
}

function attemptState(isUp: boolean, hasFailed: boolean): string {
  if (isUp) return "ok";
  return hasFailed ? FAILED : PENDING;
}

/** A line a part, each ending in its state. */
export function checklistPage(core: PageCore, sources: Sources): Page {
  const { link, storage, time } = core;
  const { station, timeSync, sensors } = sources;
  const wifi = attemptState(station.isJoined, station.lastFailure !== "");
  return {
    title: "chipsite",
    lines: [
      spread("Card", storage.onCard ? attemptState(storage.available, true) : "none"),
      spread("BME280", sensorState(core, sources, "bme280", sensors.readings.temperatureC)),
      spread("CCS811", sensorState(core, sources, "ccs811", sensors.readings.co2Ppm)),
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

function measure(value: number | null, unit: string): string {
  return value === null ? "--" : `${Math.round(value)} ${unit}`;
}

function readingsPage(_core: PageCore, { sensors }: Sources): Page {
  const { temperatureC, humidityPercent, pressureHpa, co2Ppm } = sensors.readings;
  return {
    title: spread("Air", measure(temperatureC === null ? null : toFahrenheit(temperatureC), "°F")),
    headline: temperatureC === null ? "--" : `${temperatureC.toFixed(1)}°C`,
    lines: [
      spread("Humidity", measure(humidityPercent, "%")),
      spread("Pressure", measure(pressureHpa, "hPa")),
      spread(sensors.gasIsSettling ? "CO2 warm-up" : "CO2", measure(co2Ppm, "ppm")),
    ],
  };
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
  return {
    title,
    headline: link.isConfigured ? "Online" : "LAN only",
    lines: [
      "",
      spread("Signal", measure(board.wifi.status()?.rssi ?? null, "dBm")),
      spread("Uptime", uptime),
    ],
  };
}

/** The pages that take turns. */
export const ROTATION: readonly ((core: PageCore, sources: Sources) => Page)[] = Object.freeze([
  addressPage,
  readingsPage,
  visitorsPage,
  linkPage,
]);
