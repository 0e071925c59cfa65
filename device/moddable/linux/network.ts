import Timer from "timer";
import type {
  Closable,
  Network,
  PacketListener,
  UdpSocket,
  Uplink,
  UplinkListener,
  UplinkOptions,
  Wifi,
  WifiListener,
  WifiNetwork,
  WifiStatus,
} from "../../src/board.ts";
import { SdkNetwork } from "../board/net/network.ts";
import { TcpListener } from "../board/net/tcp.ts";
import { call, type Events, Remote } from "./bridge.ts";

const LOOPBACK = "127.0.0.1";

function closeBoth(first: Closable, second: Closable): Closable {
  return {
    close() {
      first.close();
      second.close();
    },
  };
}

/** The chip's sockets and TLS, led to the simulator's ports on loopback. */
export class LoopbackNetwork extends SdkNetwork {
  /** Whatever host the firmware names is this computer. */
  resolve(_host: string, done: (address: string) => void): void {
    Timer.set(() => done(LOOPBACK));
  }

  override listen(port: number, accept: Parameters<Network["listen"]>[1]): Closable {
    const listener = new TcpListener(this.poller, 0, accept);
    return closeBoth(new Remote(call("forward", port, listener.port)), listener);
  }

  override openUplink(options: UplinkOptions, listener: UplinkListener): Uplink {
    const port = call<number>("openFront", options.path, options.maxMessageBytes);
    const root = new Uint8Array(call<number>("rootBytes"));
    call("readRoot", root);
    const extraRoots = [...options.extraRoots, root];
    return super.openUplink({ ...options, host: "localhost", port, secure: true, extraRoots }, listener);
  }

  /** Ports of the simulator's stand in for the NTP server and the multicast group. */
  override openUdp(_port: number, onPacket: PacketListener): UdpSocket {
    const standsFor = new Map<number, number>();
    const socket = super.openUdp(0, (packet, address, port) =>
      onPacket(packet, address, standsFor.get(port) ?? port),
    );
    return {
      send(packet, _address, port) {
        const standIn = call<number>("standInPort", port);
        standsFor.set(standIn, port);
        socket.send(packet, LOOPBACK, standIn);
      },
      join() {},
      close: () => socket.close(),
    };
  }
}

export class BridgedWifi implements Wifi {
  readonly #events: Events;
  #joinId = -1;

  constructor(events: Events) {
    this.#events = events;
  }

  join(ssid: string, password: string, listener: WifiListener): void {
    this.#events.remove(this.#joinId);
    this.#joinId = this.#events.add((reason) =>
      typeof reason === "string" ? listener.onLost(reason) : listener.onJoined(),
    );
    call("join", ssid, password, this.#joinId);
  }

  status(): WifiStatus | undefined {
    return JSON.parse(call<string>("wifiStatus")) ?? undefined;
  }

  scan(done: (networks: readonly WifiNetwork[]) => void): void {
    const id = this.#events.add((networks) => {
      this.#events.remove(id);
      done(networks as WifiNetwork[]);
    });
    call("scan", id);
  }

  openAccessPoint(ssid: string, password: string): Closable & { readonly address: string } {
    const handle = call<number>("openAccessPoint", ssid, password);
    return Object.assign(new Remote(handle), { address: call<string>("address", handle) });
  }
}
