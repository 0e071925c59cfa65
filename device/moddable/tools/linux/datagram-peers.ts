import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import { once } from "node:events";
import type { Boot } from "../../../sim/board/boot.ts";
import { NTP_PORT } from "../../../sim/board/ntp-server.ts";
import { LOOPBACK } from "../../../sim/board/radio.ts";
import type { Network } from "../../../src/board.ts";

/** A UDP socket on a free port of loopback. */
export async function openPeer(): Promise<Socket> {
  const socket = createSocket("udp4").bind(0, LOOPBACK);
  await once(socket, "listening");
  return socket.unref();
}

/** Passes NTP between a port of loopback and the simulated board's server, until the boot ends. */
export async function forwardNtp(network: Network, boot: Boot): Promise<Socket> {
  const peer = await openPeer();
  boot.hold(() => peer.close());
  return peer.on("message", (request: Buffer, { port, address }: RemoteInfo) => {
    const socket = network.openUdp(0, (answer) => {
      socket.close();
      peer.send(answer, port, address);
    });
    socket.send(request, LOOPBACK, NTP_PORT);
  });
}
