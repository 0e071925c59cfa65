import * as v from "valibot";
import type { SiteFacts } from "#shared/edge-services";
import type { Outdoor } from "#shared/stats";
import type { Clock } from "../../common/clock.ts";
import type { Scheduler } from "../../common/scheduler.ts";
import { Stored } from "../../common/stored.ts";
import { HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import type { ChipLink, LinkListener } from "../link/chip-link.ts";
import type { SiteProfile } from "../site/site-profile.ts";
import { ATTRIBUTION, ConditionsSchema, fetchConditions } from "./open-meteo.ts";

const SCHEDULE = "weather";
const REFRESH_MS = HOUR_MS;
const RETRY_MS = 10 * MINUTE_MS;
const MAX_AGE_MS = 2 * HOUR_MS;

const ReportSchema = v.object({ place: v.string(), fetchedAt: v.number(), conditions: ConditionsSchema });
type Report = v.InferOutput<typeof ReportSchema>;

/** Two decimals are about a kilometre: enough for the weather, and not an address. */
function placeOf({ latitude, longitude }: SiteFacts): string | undefined {
  if (latitude === null || longitude === null) return undefined;
  return `latitude=${latitude.toFixed(2)}&longitude=${longitude.toFixed(2)}`;
}

export interface WeatherOptions {
  readonly storage: DurableObjectStorage;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
  readonly link: Pick<ChipLink, "isUp">;
  readonly site: Pick<SiteProfile, "facts">;
}

/** The weather outside the chip's window. It must hear of link events after `site` has. */
export class Weather implements LinkListener {
  readonly #options: WeatherOptions;
  readonly #stored: Stored<Report>;
  /** Null when none is stored; undefined until that has been looked up. */
  #report: Report | null | undefined;

  constructor(options: WeatherOptions) {
    this.#options = options;
    this.#stored = new Stored(options.storage, "weather/1", ReportSchema);
    options.scheduler.define(SCHEDULE, () => this.#refresh());
  }

  /** Undefined when there is no report that is recent enough and of this place. */
  outdoor(): Outdoor | undefined {
    const report = this.#reportForPlace();
    const age_ms = this.#options.clock.now() - (report?.fetchedAt ?? 0);
    if (!report || age_ms > MAX_AGE_MS) return undefined;
    const { conditions } = report;
    return {
      temp_c: conditions.temperature_2m,
      temp_f: Math.round(conditions.temperature_2m * 18 + 320) / 10,
      humidity: conditions.relative_humidity_2m,
      weather_code: conditions.weather_code,
      wind_mph: conditions.wind_speed_10m,
      pressure_hpa: conditions.surface_pressure,
      location: this.#options.site.facts.location,
      age_ms,
      attribution: ATTRIBUTION,
    };
  }

  onLinkEvent(name: string): void {
    const { scheduler, site, clock } = this.#options;
    if (name !== "site") return;
    const dueAt = Math.max(clock.now(), (this.#reportForPlace()?.fetchedAt ?? 0) + REFRESH_MS);
    scheduler.set(SCHEDULE, placeOf(site.facts) ? dueAt : undefined);
  }

  #reportForPlace(): Report | undefined {
    const place = placeOf(this.#options.site.facts);
    if (!place) return undefined;
    if (this.#report === undefined) this.#report = this.#stored.read() ?? null;
    return this.#report?.place === place ? this.#report : undefined;
  }

  async #refresh(): Promise<number | undefined> {
    const { link, site, clock } = this.#options;
    const place = placeOf(site.facts);
    // A site whose chip is gone for good should not go on calling a free service. The next link resumes it.
    if (!place || !link.isUp()) return undefined;
    try {
      this.#report = { conditions: await fetchConditions(place), place, fetchedAt: clock.now() };
    } catch (error) {
      console.warn("The weather could not be fetched:", error instanceof Error ? error.message : error);
      return clock.now() + RETRY_MS;
    }
    this.#stored.write(this.#report);
    return clock.now() + REFRESH_MS;
  }
}
