import type { Light } from "../parts/as7341.ts";
import type { Environment } from "../parts/part.ts";

/** What can be unplugged of the board itself. `WIRING` names the rest. */
export const PLUGS = ["bme280", "ccs811", "oled", "rtc", "card"] as const;
export type Plug = (typeof PLUGS)[number];

export interface NearbyNetwork {
  readonly ssid: string;
  /** Empty for an open network. */
  readonly password: string;
  readonly rssi: number;
}

export const TOTAL_HEAP_BYTES = 300_000;
export const MAX_ANALOG_LEVEL = 4095;
export const MAX_DUTY = 255;

/** The world around the board, as the workbench has set it. */
export interface Conditions extends Environment, Light {
  /** Of every fan that a `pulse` or `strobe` thing watches. */
  fanRpm: number;
  meterVa: number;
  power: boolean;
  unplugged: readonly string[];
  cardFull: boolean;
  wifi: boolean;
  /** Null lets the board join any name with any password. */
  networks: readonly NearbyNetwork[] | null;
  ntp: boolean;
  linkBytesPerSecond: number;
  linkRoundTripMs: number;
  linkSilent: boolean;
  /** With no socket, file or thing open. */
  freeHeapBytes: number;
  /** A firmware image that is on trial crashes at boot. */
  updateCrashes: boolean;
  mailFails: boolean;
  weatherFails: boolean;
  webhookFails: boolean;
}

export function isPowered({ power, unplugged }: Conditions, plug: string): boolean {
  return power && !unplugged.includes(plug);
}

export function defaultConditions(): Conditions {
  return {
    temperatureC: 21.5,
    humidityPercent: 45,
    pressureHpa: 1008,
    co2Ppm: 520,
    vocPpb: 18,
    lightLux: 400,
    lightKelvin: 4000,
    fanRpm: 0,
    meterVa: 750,
    power: true,
    unplugged: [],
    cardFull: false,
    wifi: true,
    networks: null,
    ntp: true,
    linkBytesPerSecond: 0,
    linkRoundTripMs: 0,
    linkSilent: false,
    freeHeapBytes: 72_000,
    updateCrashes: false,
    mailFails: false,
    weatherFails: false,
    webhookFails: false,
  };
}
