// What the workbench's API sends. The page shares this file, so it imports nothing of Node's.

import type { Conditions } from "../board/conditions.ts";
import type { Attachment, PinMode, Traffic } from "../board/reports.ts";

/** The body of `GET /state`. Totals count from the simulator's start. */
export interface State {
  readonly chipFamily: string;
  readonly link: {
    readonly up: boolean;
    readonly requests: number;
    readonly bytesUp: number;
    readonly bytesDown: number;
  };
  readonly card: Readonly<Traffic>;
  readonly flash: Readonly<Traffic>;
  readonly leds: { readonly status: boolean; readonly notify: boolean };
  /** How often each LED has come on. */
  readonly blinks: { readonly status: number; readonly notify: number };
  readonly pins: Readonly<Record<string, number>>;
  readonly pinModes: Readonly<Record<string, PinMode | null>>;
  readonly things: readonly Attachment[];
  readonly boots: number;
  readonly crashes: number;
  readonly clock: { readonly source: string; readonly chip: string };
  readonly network: {
    readonly ssid: string | null;
    readonly accessPoint: { readonly ssid: string; readonly password: string } | null;
    readonly hostname: string | null;
    readonly tcpConnections: number;
    readonly udpPorts: Readonly<Record<string, number>>;
  };
  readonly update: { readonly image: string; readonly onTrial: boolean };
  readonly settings: Readonly<Conditions>;
}

/** The body of `GET /about`. */
export interface About {
  readonly engine: string;
  readonly urls: { readonly site: string; readonly lan: string; readonly workbench: string };
}
