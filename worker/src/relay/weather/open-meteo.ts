import * as v from "valibot";
import { fetchInTime } from "../../common/fetch-in-time.ts";

const FORECAST_URL = "https://api.open-meteo.com/v1/forecast";
const TIMEOUT_MS = 10_000;

/** Open-Meteo's licence, CC BY 4.0, asks for this link beside its data. */
export const ATTRIBUTION = { text: "Weather data by Open-Meteo.com", url: "https://open-meteo.com/" };

/** In Open-Meteo's names: °C, percent, a WMO code, mph and hPa. */
export const ConditionsSchema = v.object({
  temperature_2m: v.number(),
  relative_humidity_2m: v.number(),
  weather_code: v.number(),
  wind_speed_10m: v.number(),
  surface_pressure: v.number(),
});
export type Conditions = v.InferOutput<typeof ConditionsSchema>;

const ReplySchema = v.object({ current: ConditionsSchema });

/** `place` is a query's `latitude` and `longitude`. Rejects unless every value came. */
export async function fetchConditions(place: string): Promise<Conditions> {
  const names = Object.keys(ConditionsSchema.entries).join(",");
  const url = `${FORECAST_URL}?${place}&current=${names}&wind_speed_unit=mph`;
  const response = await fetchInTime("Open-Meteo", url, TIMEOUT_MS);
  const reply = v.safeParse(ReplySchema, response.json);
  if (!response.ok || !reply.success)
    throw new Error(`Open-Meteo answered ${response.status} with no weather`);
  return reply.output.current;
}
