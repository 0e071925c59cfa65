import type {
  Clock,
  Closable,
  MqttClient,
  MqttListener,
  MqttOptions,
  Network,
  Socket,
  SocketListener,
  Uplink,
  UplinkListener,
  UplinkOptions,
} from "../../../src/board.ts";
import type { Dialer } from "./dialer.ts";
import { MqttSession } from "./mqtt-session.ts";
import { Poller } from "./poller.ts";
import { connect, TcpListener } from "./tcp.ts";
import { Datagrams } from "./udp.ts";
import { openUplink } from "./uplink/open-uplink.ts";

/** What the ESP32 and the Linux target share of the network. */
export abstract class SdkNetwork implements Network, Dialer {
  protected readonly clock: Clock;
  protected readonly poller = new Poller();

  constructor(clock: Clock) {
    this.clock = clock;
  }

  abstract resolve(host: string, done: (address: string | undefined) => void): void;
  abstract askTime(server: string, done: (unixMs: number | undefined) => void): Closable;

  connect(address: string, port: number, listener: SocketListener): Socket {
    return connect(this.poller, address, port, listener);
  }

  listen(port: number, accept: Parameters<Network["listen"]>[1]): Closable {
    return new TcpListener(this.poller, port, accept);
  }

  openUplink(options: UplinkOptions, listener: UplinkListener): Uplink {
    return openUplink({ dialer: this, clock: this.clock }, options, listener);
  }

  openUdp(port: number, onPacket: Parameters<Network["openUdp"]>[1]): Datagrams {
    return new Datagrams(this.poller, port, onPacket);
  }

  openMqtt(options: MqttOptions, listener: MqttListener): MqttClient {
    const session = new MqttSession(options, listener, this.clock);
    this.resolve(options.host, (address) => {
      if (session.isClosed) return;
      if (address === undefined) return session.fail(`cannot resolve ${options.host}`);
      try {
        session.attach(this.connect(address, options.port, session));
      } catch (error) {
        session.fail(String(error));
      }
    });
    return session;
  }
}
