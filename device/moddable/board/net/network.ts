import type {
  Clock,
  Closable,
  Network,
  PacketListener,
  Socket,
  SocketListener,
  UdpSocket,
  Uplink,
  UplinkListener,
  UplinkOptions,
} from "../../../src/board.ts";
import { Poller } from "./poller.ts";
import { connect, TcpListener } from "./tcp.ts";
import { Datagrams } from "./udp.ts";
import { openUplink } from "./uplink/open-uplink.ts";

/** What the ESP32 and the Linux target share of the network. */
export abstract class SdkNetwork implements Network {
  readonly #clock: Clock;
  protected readonly poller = new Poller();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  abstract resolve(host: string, done: (address: string | undefined) => void): void;

  connect(address: string, port: number, listener: SocketListener): Socket {
    return connect(this.poller, address, port, listener);
  }

  listen(port: number, accept: Parameters<Network["listen"]>[1]): Closable {
    return new TcpListener(this.poller, port, accept);
  }

  openUplink(options: UplinkOptions, listener: UplinkListener): Uplink {
    return openUplink({ dialer: this, clock: this.#clock }, options, listener);
  }

  openUdp(port: number, onPacket: PacketListener): UdpSocket {
    return new Datagrams(this.poller, port, onPacket);
  }
}
