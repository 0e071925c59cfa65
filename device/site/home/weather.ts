import type { Outdoor } from "#shared/stats";
import { byId, setText } from "../common/dom.ts";
import { formatNumber, formatSpan } from "../common/format.ts";
import { formatTemperature, type Scale } from "../common/units.ts";

const KILOMETRES_PER_MILE = 1.609344;

/** Each holds for the WMO weather codes up to its own. */
const SKIES = [
  [0, "clear"],
  [1, "mostly clear"],
  [2, "partly cloudy"],
  [3, "overcast"],
  [48, "fog"],
  [55, "drizzle"],
  [57, "freezing drizzle"],
  [65, "rain"],
  [67, "freezing rain"],
  [77, "snow"],
  [82, "showers"],
  [86, "snow showers"],
  [99, "thunderstorm"],
] as const;

/** The weather outside, with its source, for as long as the edge has any. */
export function showWeather(outdoor: Outdoor | undefined, scale: Scale): void {
  byId("weather").hidden = !outdoor;
  if (!outdoor) return;
  const wind =
    scale === "F"
      ? `${formatNumber(outdoor.wind_mph)} mph`
      : `${formatNumber(outdoor.wind_mph * KILOMETRES_PER_MILE)} km/h`;
  setText(byId("weather-place"), outdoor.location ? `Outside, ${outdoor.location}` : "Outside");
  setText(byId("weather-temperature"), formatTemperature(outdoor.temp_c, scale, 0));
  setText(byId("weather-sky"), SKIES.find(([last]) => outdoor.weather_code <= last)?.[1] ?? "");
  setText(byId("weather-details"), `Humidity ${formatNumber(outdoor.humidity)}%, wind ${wind}`);
  setText(byId("weather-age"), `${formatSpan(Math.max(60, outdoor.age_ms / 1000))} ago`);
  const source = byId<HTMLAnchorElement>("weather-source");
  setText(source, outdoor.attribution.text);
  source.href = outdoor.attribution.url;
}
