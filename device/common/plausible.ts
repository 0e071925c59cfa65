/** What the parts can measure, by the log's column. The gases' limit is that of any CCS811 firmware. */
const RANGES = Object.freeze({
  temperature_c: Object.freeze([-40, 85] as const),
  humidity_percent: Object.freeze([0, 100] as const),
  pressure_hpa: Object.freeze([300, 1100] as const),
  co2_ppm: Object.freeze([400, 32_768] as const),
  voc_ppb: Object.freeze([0, 32_768] as const),
  requests_interval: Object.freeze([0, 0xffff_ffff] as const),
});

export type Measure = keyof typeof RANGES;

/** The drivers drop what is not. Readers of logs ask too, since HelloESP logged its glitches. */
export function isPlausible(measure: Measure, value: number): boolean {
  const range = RANGES[measure];
  return value >= range[0] && value <= range[1];
}
