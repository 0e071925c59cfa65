import { altitudeFeet, heatIndexC, toFahrenheit } from "../../../common/air.ts";
import {
  AIR_PRESSURE,
  CELSIUS,
  type Channel,
  CO2,
  channel,
  RELATIVE_HUMIDITY,
  VOC,
} from "../../../common/channels.ts";
import { VISITS_ID } from "../../../common/history-api.ts";
import { roundTo } from "../../base/numbers.ts";
import { DAY_MS } from "../../base/time/calendar.ts";
import type { HistoryFormat, LogColumn } from "../../outputs/history/format.ts";

const MEBIBYTE = 1_048_576;
const BUSIEST_DAY = "most_visitors_day";

function column(id: string, name: string, { min, max }: Channel, more?: Partial<LogColumn>): LogColumn {
  return Object.freeze({ id, name, hourly: name, decimals: 2, min, max, ...more });
}

/** HelloESP logs zeros until the gas sensor has warmed up. */
const GAS = Object.freeze({ decimals: 0, blankWith: "co2_ppm" });

function cell(value: number | null | undefined, decimals = 2): string {
  return value?.toFixed(decimals) ?? "";
}

function inBothScales(celsius: number | null): string {
  return celsius === null ? "," : `${cell(celsius)},${cell(toFahrenheit(celsius))}`;
}

/** HelloESP's names for the columns of the sensor log, the figures of a period and the records. */
export const HISTORY_FORMAT = Object.freeze<HistoryFormat>({
  header:
    "timestamp,cpu_temp_c,cpu_temp_f,memory_percent,temperature_c,temperature_f,humidity_percent,pressure_hpa," +
    "altitude_ft,co2_ppm,voc_ppb,heat_index_c,heat_index_f,rssi,sd_free_mb,requests_interval",

  columns: Object.freeze([
    column("temperature", "temperature_c", CELSIUS),
    column("humidity", "humidity_percent", RELATIVE_HUMIDITY),
    column("pressure", "pressure_hpa", AIR_PRESSURE),
    column("co2", "co2_ppm", CO2, GAS),
    column("voc", "voc_ppb", VOC, GAS),
    column(VISITS_ID, "requests_interval", channel("", 0, 0, 0xffff_ffff), { hourly: "requests" }),
  ]),

  quantities: Object.freeze([
    Object.freeze({ id: "temperature", key: "temp_c", round: (value: number) => roundTo(value, 2) }),
    Object.freeze({ id: "humidity", key: "humidity", round: (value: number) => roundTo(value, 1) }),
    Object.freeze({ id: "co2", key: "co2_ppm", round: Math.floor }),
    Object.freeze({ id: "voc", key: "voc_ppb", round: Math.floor }),
  ]),

  peakVisitsKey: "peak_reqs",
  recordNames: Object.freeze([
    "highest_co2",
    "highest_temp_f",
    "lowest_temp_f",
    BUSIEST_DAY,
    "longest_uptime_d",
  ]),
  busiestDayRecord: BUSIEST_DAY,

  formatRow({ board, storage }, read) {
    const [celsius, humidity, pressure] = [read("temperature"), read("humidity"), read("pressure")];
    const health = board.system.health();
    return [
      inBothScales(health.chipTemperatureC),
      cell(100 - (100 * health.freeHeapBytes) / health.totalHeapBytes),
      inBothScales(celsius),
      cell(humidity),
      cell(pressure),
      cell(pressure === null ? null : altitudeFeet(pressure)),
      cell(read("co2"), 0),
      cell(read("voc"), 0),
      inBothScales(celsius === null || humidity === null ? null : heatIndexC(celsius, humidity)),
      cell(board.wifi.status()?.rssi, 0),
      cell(storage.volume.space().freeBytes / MEBIBYTE),
    ].join(",");
  },

  extremes(read, uptimeMs) {
    const [celsius, co2] = [read("temperature"), read("co2")];
    const fahrenheit = celsius === null ? null : roundTo(toFahrenheit(celsius), 2);
    return {
      highest_co2: co2 === null ? null : Math.round(co2),
      highest_temp_f: fahrenheit,
      lowest_temp_f: fahrenheit,
      longest_uptime_d: roundTo(uptimeMs / DAY_MS, 2),
    };
  },
});
