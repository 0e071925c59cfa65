import type { ServedStats, Stats, Temperature, ThingState } from "@chipsite/shared/stats";
import type { Core } from "../../base/core.ts";
import type { LinkListener } from "../../base/edge-link.ts";
import { roundTo } from "../../base/numbers.ts";
import { altitudeFeet, heatIndexC, toFahrenheit } from "../../drivers/sensors/derived.ts";
import type { Sensors } from "../../drivers/sensors/sensors.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";

const BYTES_PER_MIB = 1_048_576;

export interface StatsSources {
  readonly sensors: Pick<Sensors, "readings" | "degraded">;
  readonly visitors: Pick<Visitors, "total" | "today" | "countryCount">;
  readonly guestbook: { readonly counts: { readonly approved: number } };
  readonly display: { readonly isOk: boolean };
  readonly timeSync: { readonly rtcOk: boolean };
  readonly things?: { readonly publicCount: number; publicStates(): readonly ThingState[] };
}

type StatsCore = Pick<Core, "board" | "time" | "storage" | "link">;

function rounded(value: number | null): number | null {
  return value === null ? null : roundTo(value, 2);
}

function temperature(celsius: number | null): Temperature {
  return { celsius: rounded(celsius), fahrenheit: celsius === null ? null : rounded(toFahrenheit(celsius)) };
}

/** In HelloESP's words, plurals and all, since scripts parse it. */
export function formatUptime(seconds: number): string {
  const count = (unit: number, next: number): number => Math.floor(seconds / unit) % next;
  const days = Math.floor(seconds / 86_400);
  return `${days} days, ${count(3600, 24)} hours, ${count(60, 60)} minutes, ${count(1, 60)} seconds`;
}

/** Puts the stats together, and pushes them to the relay on each of the link's heartbeats. */
export class StatsReporter implements LinkListener {
  readonly #core: StatsCore;
  readonly #sources: StatsSources;

  constructor(core: StatsCore, sources: StatsSources) {
    this.#core = core;
    this.#sources = sources;
    core.link.watch(this);
  }

  onLinkUp(): void {
    this.onLinkBeat();
  }

  onLinkBeat(): void {
    this.#core.link.sendEvent("stats", this.report());
  }

  /** The report as the LAN gives it. */
  served(): ServedStats {
    return { ...this.report(), online: true, age_ms: 0 };
  }

  report(): Stats {
    const { board, time } = this.#core;
    const { sensors, visitors, guestbook, display, timeSync } = this.#sources;
    const startMs = board.clock.monotonicMs();
    const uptimeSeconds = Math.floor(startMs / 1000);
    const { temperatureC, humidityPercent, pressureHpa, co2Ppm, vocPpb } = sensors.readings;
    const health = board.system.health();
    const usedBytes = health.totalHeapBytes - health.freeHeapBytes;
    const card = this.#cardSpace();
    const things = this.#sources.things?.publicStates();
    return {
      timestamp: time.stamp(),
      today_local: time.today() ?? null,
      today_local_hour: time.isSet ? time.local().getUTCHours() : null,
      uptime: formatUptime(uptimeSeconds),
      uptime_seconds: uptimeSeconds,
      rssi: board.wifi.status()?.rssi ?? null,
      cpu_temp: temperature(health.chipTemperatureC),
      memory: {
        used_bytes: usedBytes,
        used_kb: roundTo(usedBytes / 1024, 2),
        used_percent: roundTo((100 * usedBytes) / health.totalHeapBytes, 2),
      },
      sd_used_mb: card ? rounded((card.totalBytes - card.freeBytes) / BYTES_PER_MIB) : null,
      sd_free_mb: card ? rounded(card.freeBytes / BYTES_PER_MIB) : null,
      visitors: visitors.total,
      daily_visitors: visitors.today,
      countries: visitors.countryCount,
      guestbook_approved: guestbook.counts.approved,
      temperature: temperature(temperatureC),
      heat_index: temperature(
        temperatureC === null || humidityPercent === null ? null : heatIndexC(temperatureC, humidityPercent),
      ),
      altitude_ft: pressureHpa === null ? null : rounded(altitudeFeet(pressureHpa)),
      humidity_percent: rounded(humidityPercent),
      pressure_hpa: rounded(pressureHpa),
      co2_ppm: co2Ppm,
      voc_ppb: vocPpb,
      sensors: {
        bme_ok: temperatureC !== null,
        ccs_ok: co2Ppm !== null,
        oled_ok: display.isOk,
        rtc_ok: timeSync.rtcOk,
        degraded: sensors.degraded,
      },
      things: things?.length ? things : undefined,
      things_omitted: (this.#sources.things?.publicCount ?? 0) - (things?.length ?? 0) || undefined,
      response_ms: Math.round(board.clock.monotonicMs() - startMs),
    };
  }

  #cardSpace(): { totalBytes: number; freeBytes: number } | undefined {
    const { storage } = this.#core;
    try {
      return storage.onCard && storage.available ? storage.volume.space() : undefined;
    } catch {
      // The card has just gone; its watch reports that.
      return undefined;
    }
  }
}
