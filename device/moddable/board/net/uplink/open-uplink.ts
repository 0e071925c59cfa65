import type { Socket, Uplink, UplinkListener, UplinkOptions } from "../../../../src/board.ts";
import { PlainChannel } from "./channel.ts";
import { TlsChannel } from "./tls.ts";
import { type UplinkParts, WebSocketUplink } from "./uplink.ts";

export function openUplink(parts: UplinkParts, options: UplinkOptions, listener: UplinkListener): Uplink {
  const { extraRoots, ...destination } = options;
  const openChannel = (socket: Socket) =>
    destination.secure ? new TlsChannel(socket, destination.host, extraRoots) : new PlainChannel(socket);
  return new WebSocketUplink(parts, destination, openChannel, listener);
}
