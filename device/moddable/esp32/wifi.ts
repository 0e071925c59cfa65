import Timer from "timer";
import type { Closable, Wifi, WifiListener, WifiNetwork, WifiStatus } from "../../src/board.ts";

/** As in c/wifi.c. Any other event is ESP-IDF's reason for a lost or failed connection. */
const JOINED = 0;
const SCANNED = -1;
const ADDRESS_LOST = -2;
/** The reasons given when the chip itself leaves. */
const REASON_ASSOC_LEAVE = 8;
const REASON_STA_LEAVING = 36;

/** Time for the radio to finish leaving one network before it is asked for the next. */
const LEAVE_MS = 200;
const MAX_NETWORKS = 16;

type ScanDone = (networks: readonly WifiNetwork[]) => void;

export class Radio implements Wifi {
  #listener: WifiListener | undefined;
  #joining: Timer | undefined;
  #isJoined = false;
  readonly #scans: ScanDone[] = [];

  constructor() {
    native("xs_radio_start")((event: number) => this.#onEvent(event));
  }

  join(ssid: string, password: string, listener: WifiListener): void {
    this.#leave();
    Timer.clear(this.#joining);
    this.#joining = Timer.set(() => {
      this.#joining = undefined;
      this.#listener = listener;
      try {
        native("xs_radio_join")(ssid, password);
      } catch (error) {
        this.#lose(String(error));
      }
    }, LEAVE_MS);
  }

  status(): WifiStatus | undefined {
    const address = this.#isJoined ? native<string | undefined>("xs_radio_address")() : undefined;
    if (address === undefined) return undefined;
    const rssi = native<number | undefined>("xs_radio_rssi")();
    return rssi === undefined ? undefined : { address, mac: native<string>("xs_radio_mac")(), rssi };
  }

  /** Finds nothing while the radio is busy joining. */
  scan(done: ScanDone): void {
    const isFirst = this.#scans.push(done) === 1;
    if (isFirst && !native<boolean>("xs_radio_scan")()) Timer.set(() => this.#finishScan());
  }

  openAccessPoint(ssid: string, password: string): Closable & { readonly address: string } {
    const address = native<string>("xs_radio_open_access_point")(ssid, password);
    return { address, close: () => native("xs_radio_close_access_point")() };
  }

  #onEvent(event: number): void {
    if (event === SCANNED) {
      this.#finishScan();
    } else if (event === JOINED) {
      // A renewed lease with another address comes as the same event.
      const isNews = !this.#isJoined && this.#listener !== undefined;
      this.#isJoined ||= isNews;
      if (isNews) this.#listener?.onJoined();
    } else if (this.#isJoined || !isEchoOfLeaving(event)) {
      this.#lose(describe(event));
    }
  }

  #leave(): void {
    this.#listener = undefined;
    this.#isJoined = false;
    native("xs_radio_leave")();
  }

  #lose(reason: string): void {
    const listener = this.#listener;
    if (!listener) return;
    this.#leave();
    listener.onLost(reason);
  }

  #finishScan(): void {
    const networks: WifiNetwork[] = [];
    while (networks.length < MAX_NETWORKS) {
      const found = native<(Omit<WifiNetwork, "ssid"> & { ssid: ArrayBuffer }) | undefined>(
        "xs_radio_next_network",
      )();
      if (!found) break;
      const ssid = new TextDecoder().decode(new Uint8Array(found.ssid));
      if (ssid !== "" && !networks.some((known) => known.ssid === ssid)) networks.push({ ...found, ssid });
    }
    native("xs_radio_forget_networks")();
    for (const done of this.#scans.splice(0)) done(networks);
  }
}

/** These can come long after the last connection ended, and say nothing of the attempt under way. */
function isEchoOfLeaving(event: number): boolean {
  return event === ADDRESS_LOST || event === REASON_ASSOC_LEAVE || event === REASON_STA_LEAVING;
}

/** See `wifi_err_reason_t`. */
function describe(reason: number): string {
  if (reason === ADDRESS_LOST) return "address lost";
  if (reason === 200) return "signal lost";
  if (reason === 201 || reason === 212) return "network not found";
  if (reason === 15 || reason === 202 || reason === 204) return "wrong password";
  if (reason === 210 || reason === 211) return "the network's security does not match";
  return `Wi-Fi reason ${reason}`;
}
