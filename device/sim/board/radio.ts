import type { Closable, Wifi, WifiListener, WifiNetwork, WifiStatus } from "../../src/board.ts";
import type { Boot, Lease } from "./boot.ts";
import type { NearbyNetwork } from "./conditions.ts";
import type { Hardware } from "./hardware.ts";

export const LOOPBACK = "127.0.0.1";
const MAC = "02:c4:19:51:7e:01";
const JOIN_MS = 20;
const SCAN_MS = 200;
const DEFAULT_NETWORK: NearbyNetwork = { ssid: "simulated", password: "simulated", rssi: -55 };

interface Station {
  readonly ssid: string;
  readonly password: string;
  readonly listener: WifiListener;
  readonly lease: Lease;
  isJoined: boolean;
}

/** The chip's Wi-Fi for one boot. On every network, its own too, the chip's address is loopback. */
export class Radio implements Wifi {
  accessPoint: { readonly ssid: string; readonly password: string } | undefined;
  /** The name that the chip has announced by mDNS. */
  hostname: string | undefined;
  readonly #boot: Boot;
  readonly #hardware: Hardware;
  #station: Station | undefined;

  constructor(boot: Boot, hardware: Hardware) {
    this.#boot = boot;
    this.#hardware = hardware;
    boot.hold(
      hardware.watch(() => {
        const station = this.#station;
        if (station?.isJoined) station.lease.later(() => this.#check(station));
      }),
    );
  }

  /** The network that the station is on. */
  get ssid(): string | undefined {
    const station = this.#station;
    return station?.isJoined && station.lease.isOpen && !this.#obstacle(station) ? station.ssid : undefined;
  }

  /** Whether anyone nearby can connect to the chip. */
  get isReachable(): boolean {
    return this.ssid !== undefined || this.accessPoint !== undefined;
  }

  join(ssid: string, password: string, listener: WifiListener): void {
    this.#station?.lease.close();
    const station: Station = { ssid, password, listener, lease: this.#boot.hold(), isJoined: false };
    this.#station = station;
    this.#hardware.announceChange();
    this.#boot.after(JOIN_MS, () => {
      this.#check(station);
      station.isJoined = true;
      station.lease.call(() => listener.onJoined());
    });
  }

  status(): WifiStatus | undefined {
    if (this.ssid === undefined) return undefined;
    const network = this.#hardware.conditions.networks?.find(({ ssid }) => ssid === this.ssid);
    return { address: LOOPBACK, mac: MAC, rssi: (network ?? DEFAULT_NETWORK).rssi };
  }

  scan(done: (networks: readonly WifiNetwork[]) => void): void {
    this.#boot.after(SCAN_MS, () => {
      const { wifi, networks } = this.#hardware.conditions;
      const nearby = wifi ? (networks ?? [DEFAULT_NETWORK]) : [];
      done(nearby.map(({ ssid, rssi, password }) => ({ ssid, rssi, secured: password !== "" })));
    });
  }

  openAccessPoint(ssid: string, password: string): Closable & { readonly address: string } {
    if (password.length < 8 || password.length > 63) throw new Error("WPA2 needs 8 to 63 characters");
    const accessPoint = { ssid, password };
    this.accessPoint = accessPoint;
    const lease = this.#boot.hold(() => {
      if (this.accessPoint === accessPoint) this.accessPoint = undefined;
      this.#hardware.announceChange();
    });
    return { address: LOOPBACK, close: () => lease.close() };
  }

  #check(station: Station): void {
    const obstacle = this.#obstacle(station);
    if (obstacle) station.lease.finish(() => station.listener.onLost(obstacle));
  }

  #obstacle({ ssid, password }: Station): string | undefined {
    const { wifi, networks } = this.#hardware.conditions;
    const network = networks ? networks.find((nearby) => nearby.ssid === ssid) : { password };
    if (!wifi || !network) return "network not found";
    return network.password === password ? undefined : "wrong password";
  }
}
