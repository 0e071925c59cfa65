import { PlainChannel } from "../channel.ts";
import { WebSocketUplink } from "../uplink.ts";

export const UPGRADED = "HTTP/1.1 101 Switching Protocols\r\nupgrade: websocket\r\n\r\n";
export const MAX_MESSAGE_BYTES = 300;

/** Stands in for board/c/uplink.c's masking, which `npm run test:sdk` runs. */
function mask(frame, offset, payload) {
  const key = [1, 2, 3, 4];
  frame.set(key, offset);
  frame.set(
    payload.map((byte, at) => byte ^ key[at % 4]),
    offset + 4,
  );
}

/** An uplink on a socket that the test drives. `heard` is what its listener is told. */
export function startUplink({
  address = "192.0.2.1",
  onWrite = (_bytes) => {},
  onMessage = (_message) => {},
} = {}) {
  globalThis.native = () => mask;
  const timers = new Set<() => void>();
  const heard = [];
  let unread = Buffer.alloc(0);
  const socket = {
    writable: 100_000,
    isClosed: false,
    written: Buffer.alloc(0),
    read(into) {
      const count = unread.copy(into);
      unread = unread.subarray(count);
      return count;
    },
    write(bytes) {
      if (bytes.length > socket.writable) throw new Error("more than the socket takes");
      socket.writable -= bytes.length;
      socket.written = Buffer.concat([socket.written, bytes]);
      onWrite(Buffer.from(bytes));
    },
    close() {
      socket.isClosed = true;
    },
  };
  const clock = {
    setTimeout: (tick) => timers.add(tick) && tick,
    clearTimeout: (tick) => timers.delete(tick),
  };
  const dialer = { resolve: (_host, done) => timers.add(() => done(address)), connect: () => socket };
  const uplink = new WebSocketUplink(
    { dialer, clock },
    {
      host: "a.test",
      port: 8787,
      path: "/_ws",
      secure: false,
      userAgent: "chipsite/1",
      maxMessageBytes: MAX_MESSAGE_BYTES,
    },
    (opened) => new PlainChannel(opened),
    {
      onOpen: () => heard.push("open"),
      onMessage(message) {
        heard.push(Buffer.from(message));
        onMessage(message);
      },
      onWritable() {},
      onClosed: (reason) => heard.push(reason),
    },
  );
  const runTimers = () => {
    for (const tick of timers) if (timers.delete(tick)) tick();
  };
  const arrive = (bytes) => {
    unread = Buffer.concat([unread, Buffer.from(bytes)]);
    if (!socket.isClosed) uplink.onReadable();
  };
  runTimers();
  return { uplink, socket, heard, runTimers, arrive };
}

export function startOpenUplink(options?) {
  const rig = startUplink(options);
  rig.uplink.onWritable();
  rig.arrive(UPGRADED);
  rig.socket.written = Buffer.alloc(0);
  rig.heard.length = 0;
  return rig;
}
