import { createSocket, type Socket as HostSocket } from "node:dgram";
import type { PacketListener, UdpSocket } from "../../src/board.ts";
import { HEAP_COSTS } from "./heap.ts";
import { NTP_PORT, ntpAnswer } from "./ntp-server.ts";
import { LOOPBACK } from "./radio.ts";
import { isLoopback, type Stack } from "./stack.ts";

export const MDNS_PORT = 5353;
const MDNS_GROUP = "224.0.0.251";

/** The first label of the name that an mDNS response is about, or undefined for a query. */
function announcedName(packet: Buffer): string | undefined {
  return (packet[2] ?? 0) & 0x80 ? packet.toString("latin1", 13, 13 + (packet[12] ?? 0)) : undefined;
}

/**
 * Behind each of the chip's ports is a free one of loopback, which `/state` names. Nothing leaves this computer:
 * the simulator answers for every NTP server, and is the only other member of the mDNS group.
 */
export function openUdp(stack: Stack, port: number, onPacket: PacketListener): UdpSocket {
  const { hardware, radio } = stack;
  if (!stack.hasRoom) throw new Error("out of sockets");
  stack.udpCount++;
  const holding = stack.heap.draw(HEAP_COSTS.udpSocket);
  let host: HostSocket | undefined;
  const lease = stack.boot.hold(() => {
    stack.udpCount--;
    stack.udpPorts.delete(port);
    if (port === MDNS_PORT) radio.hostname = undefined;
    holding.hold(0);
    // Closing takes a while, in which the listeners would keep the firmware in memory.
    host?.removeAllListeners().close();
    stack.onConnectionFreed?.();
  });

  function bind(): HostSocket {
    // A board that is left running, as by the soak, must not keep the process alive.
    const socket = createSocket("udp4").unref();
    socket.on("error", (error) => hardware.print(`UDP port ${port}: ${error.message}`));
    socket.on("message", (packet, from) => {
      if (radio.isReachable) lease.call(() => onPacket(new Uint8Array(packet), from.address, from.port));
    });
    return socket.bind(0, LOOPBACK, () => port !== 0 && stack.udpPorts.set(port, socket.address().port));
  }

  if (port !== 0) host = bind();
  return {
    send(bytes, address, toPort) {
      if (!lease.isOpen || !radio.isReachable) return;
      const packet = Buffer.from(bytes);
      if (toPort === NTP_PORT) {
        lease.later(() => {
          const unixMs =
            hardware.conditions.ntp && radio.ssid !== undefined ? hardware.time.sourceMs() : undefined;
          onPacket(new Uint8Array(ntpAnswer(packet, unixMs)), address, toPort);
        });
      } else if (address === MDNS_GROUP) {
        radio.hostname = announcedName(packet);
      } else if (isLoopback(address)) {
        host ??= bind();
        host.send(packet, toPort, address);
      }
    },
    join() {},
    close: () => lease.close(),
  };
}
