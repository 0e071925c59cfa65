import * as v from "valibot";

export const ReadingSchema = v.fallback(v.nullable(v.number()), null);

export const HelloEspReadingsSchema = v.object({
  humidity_percent: ReadingSchema,
  pressure_hpa: ReadingSchema,
  co2_ppm: ReadingSchema,
  voc_ppb: ReadingSchema,
  rssi: ReadingSchema,
  memory: v.fallback(v.nullable(v.object({ used_bytes: v.number(), used_percent: v.number() })), null),
  temperature: v.fallback(v.object({ celsius: ReadingSchema }), { celsius: null }),
});

type Stats = v.InferOutput<typeof HelloEspReadingsSchema>;

function whole(value: number | null, suffix: string): string | undefined {
  return value === null ? undefined : Math.round(value) + suffix;
}

/** HelloESP's metrics, from its keys in the stats and in its words. Undefined when there is no reading. */
export const HELLOESP_METRICS = {
  temp: ({ temperature: { celsius } }, unit) =>
    whole(celsius === null || unit === "C" ? celsius : celsius * 1.8 + 32, `°${unit}`),
  humidity: (stats) => whole(stats.humidity_percent, "% RH"),
  pressure: (stats) => whole(stats.pressure_hpa, " hPa"),
  voc: (stats) => whole(stats.voc_ppb, " ppb VOC"),
  co2: (stats) => whole(stats.co2_ppm, " ppm CO₂"),
  rssi: (stats) => whole(stats.rssi, " dBm"),
  // The stats give the part in use, in bytes and in percent. That fixes the rest to well within a kilobyte.
  heap: ({ memory }) =>
    whole(
      memory?.used_percent ? (memory.used_bytes * (100 / memory.used_percent - 1)) / 1024 : null,
      " KiB free",
    ),
} satisfies Record<string, (stats: Stats, unit: "C" | "F") => string | undefined>;

/** The columns of the wide badge. */
export const CARD_METRICS = [HELLOESP_METRICS.temp, HELLOESP_METRICS.humidity, HELLOESP_METRICS.co2];
