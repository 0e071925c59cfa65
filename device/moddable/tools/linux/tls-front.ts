import { once } from "node:events";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { Closable, Network, UplinkOptions } from "../../../src/board.ts";

/** A certificate chain to serve, in PEM, and the root that the firmware is to trust, in DER. */
export interface Credentials {
  readonly key: string;
  readonly cert: string;
  readonly root: Uint8Array;
}

type Upgrade = (onUpgraded: (chip: WebSocket) => void) => void;

/** Passes messages between the firmware and the simulated board's uplink, with its counters and faults. */
function splice(network: Network, options: UplinkOptions, socket: Duplex, upgrade: Upgrade): void {
  const waiting: Buffer[] = [];
  let chip: WebSocket | undefined;
  const flush = (): void => {
    for (let next = waiting[0]; next && next.length <= uplink.writable; next = waiting[0]) {
      uplink.send(next);
      waiting.shift();
    }
    if (waiting.length > 0) chip?.pause();
    else chip?.resume();
  };
  const attach = (upgraded: WebSocket): void => {
    socket.off("close", abandon);
    chip = upgraded;
    chip.on("message", (message: Buffer) => {
      waiting.push(message);
      flush();
    });
    chip.on("error", () => socket.destroy());
    chip.on("close", (code, reason) =>
      uplink.close(code < 1004 || code > 1006 ? code : 1000, String(reason)),
    );
  };
  const uplink = network.openUplink(options, {
    onOpen: () => upgrade(attach),
    onMessage: (message) => chip?.send(message),
    onWritable: flush,
    onClosed(reason) {
      const [, code, text] = /^closed with (1000|[34]\d{3}) ?(.*)/.exec(reason) ?? [];
      chip?.resume();
      if (chip && code) chip.close(Number(code), text);
      else socket.destroy();
    },
  });
  const abandon = (): void => uplink.close();
  socket.on("close", abandon);
}

/** Stands where Cloudflare's edge would: TLS 1.2 on loopback, in front of workerd. */
export async function openTlsFront(
  network: Network,
  options: UplinkOptions,
  { key, cert }: Credentials,
): Promise<Closable & { readonly port: number }> {
  // At any strength, or OpenSSL would not serve the weak chains that the firmware must refuse.
  const server = createServer({ key, cert, ciphers: "DEFAULT:@SECLEVEL=0", noDelay: true });
  const sockets = new WebSocketServer({ noServer: true });
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    const userAgent = request.headers["user-agent"];
    // As a zone's Browser Integrity Check does.
    if (!userAgent) return void socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    splice(network, { ...options, path: request.url ?? "/", userAgent }, socket, (onUpgraded) =>
      sockets.handleUpgrade(request, socket, head, onUpgraded),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: (server.address() as AddressInfo).port, close: () => server.close().closeAllConnections() };
}
