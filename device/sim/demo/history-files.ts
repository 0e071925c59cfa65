import { toFahrenheit } from "../../common/air.ts";
import { DAY_MS, isoDate, noise, type Sample, stamp } from "./samples.ts";

export type CardFile = readonly [path: string, content: string | Uint8Array];

const LOGGED_DAYS = 365;
const LOG_HEADER =
  "timestamp,cpu_temp_c,cpu_temp_f,memory_percent,temperature_c,temperature_f,humidity_percent,pressure_hpa," +
  "altitude_ft,co2_ppm,voc_ppb,heat_index_c,heat_index_f,rssi,sd_free_mb,requests_interval";
const COUNTRIES_BY_VISITS =
  "US DE GB IN FR CA NL BR JP PL AU SE ES IT CH UA KR MX FI CZ NO TR AR ID NZ ZA EG VN PT KE CL NG TH IS ??";

const rounded = (value: number): number => Number(value.toFixed(2));
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const visitsIn = (samples: readonly Sample[]): number => sum(samples.map((sample) => sample.requests));

function highest<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => (score(item) > score(best) ? item : best));
}

function logRow(sample: Sample): string {
  const jitter = noise(sample.unixMs / DAY_MS);
  const both = (celsius: number): string => `${celsius.toFixed(2)},${toFahrenheit(celsius).toFixed(2)}`;
  return [
    stamp(sample.unixMs),
    both(sample.temperatureC + 27 + jitter),
    (40 + 3 * jitter).toFixed(2),
    both(sample.temperatureC),
    sample.humidityPercent.toFixed(2),
    sample.pressureHpa.toFixed(2),
    (145_366.45 * (1 - (sample.pressureHpa / 1013.25) ** 0.190284)).toFixed(2),
    sample.co2Ppm,
    sample.vocPpb,
    both(1.1 * sample.temperatureC + 0.026 * sample.humidityPercent - 3.94),
    Math.round(-61 + 6 * jitter),
    "30420.50",
    sample.requests,
  ].join();
}

function isoWeek(date: string): string {
  const day = new Date(date);
  const thursday = new Date(day.getTime() + (3 - ((day.getUTCDay() + 6) % 7)) * DAY_MS);
  const year = thursday.getUTCFullYear();
  const week = Math.floor((thursday.getTime() - Date.UTC(year)) / (7 * DAY_MS)) + 1;
  return `${year}-W${String(week).padStart(2, "0")}`;
}

function summarize(label: string, samples: readonly Sample[], postTimesMs: readonly number[]) {
  const startMs = samples[0]?.unixMs ?? 0;
  const endMs = samples.at(-1)?.unixMs ?? 0;
  const spread = (read: (sample: Sample) => number, round = rounded) => ({
    min: round(read(highest(samples, (sample) => -read(sample)))),
    max: round(read(highest(samples, read))),
    avg: round(sum(samples.map(read)) / samples.length),
  });
  return {
    label,
    visitors: visitsIn(samples),
    guestbook: postTimesMs.filter((unixMs) => unixMs >= startMs && unixMs <= endMs).length,
    peak_reqs: highest(samples, (sample) => sample.requests).requests,
    samples: samples.length,
    temp_c: spread((sample) => sample.temperatureC),
    humidity: spread((sample) => sample.humidityPercent),
    co2_ppm: spread((sample) => sample.co2Ppm, Math.round),
    voc_ppb: spread((sample) => sample.vocPpb, Math.round),
    started: startMs / 1000,
  };
}

/** The open week, month and year, in the layout of HelloESP 1.0. */
function checkpoint(periods: readonly ReturnType<typeof summarize>[]): Uint8Array {
  const bytes = Buffer.alloc(242);
  bytes.writeUInt32LE(0x48455333);
  let labelAt = 220;
  periods.forEach((period, index) => {
    const part = bytes.subarray(4 + 72 * index);
    part.writeUInt32LE(period.visitors, 0);
    part.writeUInt32LE(period.guestbook, 4);
    part.writeUInt32LE(period.peak_reqs, 8);
    for (const [{ min, max, avg }, at, sumAt] of [
      [period.temp_c, 12, 24],
      [period.humidity, 32, 40],
    ] as const) {
      part.writeFloatLE(min, at);
      part.writeFloatLE(max, at + 4);
      part.writeDoubleLE(avg * period.samples, sumAt);
    }
    for (const [{ min, max, avg }, at] of [
      [period.co2_ppm, 48],
      [period.voc_ppb, 56],
    ] as const) {
      part.writeUInt16LE(min, at);
      part.writeUInt16LE(max, at + 2);
      part.writeUInt32LE(avg * period.samples, at + 4);
    }
    part.writeUInt32LE(period.samples, 64);
    part.writeUInt32LE(period.started, 68);
    labelAt += bytes.write(period.label, labelAt) + 1;
  });
  return bytes;
}

function* periodFiles(days: Map<string, Sample[]>, postTimesMs: readonly number[]): Generator<CardFile> {
  const open: ReturnType<typeof summarize>[] = [];
  for (const [folder, labelOf] of [
    ["weekly", isoWeek],
    ["monthly", (date: string) => date.slice(0, 7)],
    ["yearly", (date: string) => date.slice(0, 4)],
  ] as const) {
    const periods = [...Map.groupBy(days, ([date]) => labelOf(date))].map(([label, members]) =>
      summarize(
        label,
        members.flatMap(([, samples]) => samples),
        postTimesMs,
      ),
    );
    open.push(...periods.splice(-1));
    for (const period of periods) yield [`stats/${folder}/${period.label}.json`, JSON.stringify(period)];
  }
  yield ["stats/checkpoint.bin", checkpoint(open)];
}

function records(samples: readonly Sample[], days: Map<string, Sample[]>, nowMs: number): string {
  const stuffiest = highest(samples, (sample) => sample.co2Ppm);
  const temperature = (sign: number) => {
    const { temperatureC, unixMs } = highest(samples, (sample) => sign * sample.temperatureC);
    return { value: rounded(toFahrenheit(temperatureC)), at: stamp(unixMs) };
  };
  const [busiestDate, busiest] = highest([...days], ([, members]) => visitsIn(members));
  return JSON.stringify({
    highest_co2: { value: stuffiest.co2Ppm, at: stamp(stuffiest.unixMs) },
    highest_temp_f: temperature(1),
    lowest_temp_f: temperature(-1),
    most_visitors_day: { value: visitsIn(busiest), at: busiestDate },
    longest_uptime_d: { value: 120, at: stamp(nowMs - 17 * DAY_MS) },
  });
}

function countries(visits: number): string {
  const codes = COUNTRIES_BY_VISITS.split(" ");
  const weights = codes.map((_, rank) => (rank + 1) ** -1.3);
  return codes
    .map((code, rank) => `${code},${Math.floor((visits * (weights[rank] ?? 0)) / sum(weights))}\n`)
    .join("");
}

/** Counters, records, archives and logs that all agree with `samples`. */
export function* historyFiles(
  samples: readonly Sample[],
  postTimesMs: readonly number[],
  nowMs: number,
): Generator<CardFile> {
  const days = Map.groupBy(samples, (sample) => isoDate(sample.unixMs));
  const today = isoDate(nowMs);
  yield ["visitors.txt", `${visitsIn(samples)}\n`];
  yield ["daily.txt", `${today},${visitsIn(days.get(today) ?? [])}\n`];
  yield ["countries.csv", countries(visitsIn(samples))];
  yield ["stats/records.json", records(samples, days, nowMs)];
  yield* periodFiles(days, postTimesMs);
  for (const [date, members] of [...days].slice(-LOGGED_DAYS)) {
    yield [`logs/${date.slice(0, 4)}/${date}.csv`, `${[LOG_HEADER, ...members.map(logRow)].join("\n")}\n`];
  }
}
