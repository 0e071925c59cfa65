/** The latest good values. Null means that there is none from the last few seconds. */
export interface Readings {
  temperatureC: number | null;
  humidityPercent: number | null;
  pressureHpa: number | null;
  co2Ppm: number | null;
  vocPpb: number | null;
}
