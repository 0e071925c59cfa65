import type { Stats, Temperature } from "#shared/stats";
import { altitudeFeet, heatIndexC } from "../../../common/air.ts";
import type { Core } from "../../base/core.ts";
import type { StatsSources } from "../../outputs/stats/reporter.ts";

const BYTES_PER_MIB = 1_048_576;

/** By arithmetic: on the chip, `toFixed` costs many times more. */
function rounded(value: number | null, steps = 100): number | null {
  return value === null ? null : Math.round(value * steps) / steps;
}

function temperature(celsius: number | null): Temperature {
  if (celsius === null) return { celsius, fahrenheit: null };
  return { celsius: Math.round(celsius * 100) / 100, fahrenheit: Math.round(celsius * 180 + 3200) / 100 };
}

/** In HelloESP's words, plurals and all, since scripts parse it. */
export function formatUptime(seconds: number): string {
  const second = seconds % 60;
  const minutes = (seconds - second) / 60;
  const hours = Math.floor(minutes / 60);
  return `${Math.floor(hours / 24)} days, ${hours % 24} hours, ${minutes % 60} minutes, ${second} seconds`;
}

function cardSpace({ storage }: Core): { totalBytes: number; freeBytes: number } | undefined {
  try {
    return storage.onCard && storage.available ? storage.volume.space() : undefined;
  } catch {
    // The card has just gone; its watch reports that.
    return undefined;
  }
}

/** The built-in readings and the chip's state, under HelloESP's keys. */
export function helloEspStats(core: Core, sources: StatsSources): Stats {
  const { board, time } = core;
  const { things, visitors, guestbook, display, timeSync } = sources;
  const { registry } = things;
  const startMs = board.clock.monotonicMs();
  const uptimeSeconds = Math.floor(startMs / 1000);
  const celsius = registry.read("temperature");
  const humidity = registry.read("humidity");
  const pressure = registry.read("pressure");
  const co2 = registry.read("co2");
  const health = board.system.health();
  const usedBytes = health.totalHeapBytes - health.freeHeapBytes;
  const card = cardSpace(core);
  const states = things.publicStates();
  const timestamp = time.stamp();
  const isTimeSet = timestamp !== "unknown";
  return {
    timestamp,
    today_local: isTimeSet ? timestamp.slice(0, 10) : null,
    today_local_hour: isTimeSet ? Number(timestamp.slice(11, 13)) : null,
    uptime: formatUptime(uptimeSeconds),
    uptime_seconds: uptimeSeconds,
    rssi: rounded(registry.read("rssi"), 1),
    cpu_temp: temperature(health.chipTemperatureC),
    memory: {
      used_bytes: usedBytes,
      used_kb: Math.round(usedBytes / 10.24) / 100,
      used_percent: Math.round((10_000 * usedBytes) / health.totalHeapBytes) / 100,
    },
    sd_used_mb: card ? rounded((card.totalBytes - card.freeBytes) / BYTES_PER_MIB) : null,
    sd_free_mb: card ? rounded(card.freeBytes / BYTES_PER_MIB) : null,
    visitors: visitors.total,
    daily_visitors: visitors.today,
    countries: visitors.countryCount,
    guestbook_approved: guestbook.approvedCount,
    temperature: temperature(celsius),
    heat_index: temperature(celsius === null || humidity === null ? null : heatIndexC(celsius, humidity)),
    altitude_ft: pressure === null ? null : rounded(altitudeFeet(pressure)),
    humidity_percent: rounded(humidity),
    pressure_hpa: rounded(pressure),
    co2_ppm: rounded(co2, 1),
    voc_ppb: rounded(registry.read("voc"), 1),
    sensors: {
      bme_ok: celsius !== null,
      ccs_ok: co2 !== null,
      oled_ok: display.isOk,
      rtc_ok: timeSync.rtcOk,
      degraded: things.degradedKinds(),
      sources: things.sourceKinds(),
    },
    things: states.length > 0 ? states : undefined,
    things_omitted:
      states.length > 0 ? Math.max(0, things.publicCount - states.length) || undefined : undefined,
    response_ms: Math.round(board.clock.monotonicMs() - startMs),
  };
}
