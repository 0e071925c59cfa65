import type { Closable } from "./closable.ts";

export interface WifiNetwork {
  readonly ssid: string;
  readonly rssi: number;
  readonly secured: boolean;
}

export interface WifiListener {
  /** The station has an address. */
  onJoined(): void;
  /** The attempt failed or the network went away. The board does not retry. */
  onLost(reason: string): void;
}

export interface WifiStatus {
  readonly address: string;
  readonly mac: string;
  readonly rssi: number;
}

export interface Wifi {
  /** Replaces any earlier attempt or connection. An open access point stays open. */
  join(ssid: string, password: string, listener: WifiListener): void;
  /** Undefined unless joined. */
  status(): WifiStatus | undefined;
  scan(done: (networks: readonly WifiNetwork[]) => void): void;
  /** Opens a WPA2 network of the chip's own, on which the chip has `address`. */
  openAccessPoint(ssid: string, password: string): Closable & { readonly address: string };
}
