export interface Temperature {
  readonly celsius: number | null;
  readonly fahrenheit: number | null;
}

/** What the chip reports, under HelloESP's keys. An absent reading is null. */
export interface Stats {
  /** How long the chip took to put this report together. */
  readonly response_ms: number;
  /** Local time such as `2026-04-20T09:05:00-0600`, or `unknown` before the clock is set. */
  readonly timestamp: string;
  readonly today_local: string | null;
  readonly today_local_hour: number | null;
  /** Such as `1 days, 2 hours, 3 minutes, 4 seconds`. */
  readonly uptime: string;
  readonly uptime_seconds: number;
  readonly rssi: number | null;
  readonly cpu_temp: Temperature;
  readonly memory: { readonly used_bytes: number; readonly used_kb: number; readonly used_percent: number };
  readonly sd_used_mb: number | null;
  readonly sd_free_mb: number | null;
  readonly visitors: number;
  readonly daily_visitors: number;
  readonly countries: number;
  readonly guestbook_approved: number;
  readonly temperature: Temperature;
  readonly heat_index: Temperature;
  readonly altitude_ft: number | null;
  readonly humidity_percent: number | null;
  readonly pressure_hpa: number | null;
  readonly co2_ppm: number | null;
  readonly voc_ppb: number | null;
  readonly sensors: {
    /** There is a temperature, from whichever sensor. */
    readonly bme_ok: boolean;
    /** There is a CO₂ reading. */
    readonly ccs_ok: boolean;
    readonly oled_ok: boolean;
    readonly rtc_ok: boolean;
    /** The kinds of the sensors behind the readings above that have answered, but whose latest samples failed. */
    readonly degraded: readonly string[];
    /** By a built-in thing's id, the kind of its `source`. Absent while none has one. */
    readonly sources?: Readonly<Record<string, string>>;
  };
  /** The owner's public things, when there are any, and after them their further channels. */
  readonly things?: readonly ThingState[];
  /** How many more there are than fit. `/api/things` has all. */
  readonly things_omitted?: number;
}

export interface ThingState {
  readonly id: string;
  readonly kind: string;
  readonly name: string;
  readonly value: unknown;
  readonly unit: string | null;
  readonly label: string | null;
}

export interface Outdoor {
  readonly temp_c: number;
  readonly temp_f: number;
  readonly humidity: number;
  /** A WMO code. */
  readonly weather_code: number;
  readonly wind_mph: number;
  readonly pressure_hpa: number;
  readonly location: string;
  readonly age_ms: number;
  readonly attribution: { readonly text: string; readonly url: string };
}

/** What `/stats` and the `stats` event give. On the LAN, `online` is true and `age_ms` is 0. */
export interface ServedStats extends Stats {
  readonly online: boolean;
  readonly age_ms: number;
  /** How many viewers the live stream has. */
  readonly clients?: number;
  readonly outdoor?: Outdoor;
  /** There while the owner has closed the site. */
  readonly maintenance?: true;
}

/** The `link` event of the live stream. */
export interface LinkState {
  readonly online: boolean;
}
