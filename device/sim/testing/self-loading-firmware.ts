import { decodeUtf8, encodeUtf8 } from "#shared/text";
import type { Board, Network, Socket } from "../../src/board.ts";
import { startFirmware as start } from "../../src/firmware.ts";

const BATCH_SIZE = 500;
const PATHS = ["/stats", "/small.txt", "/countries", "/guestbook/entries", ...Array(6).fill("/ping")];
/** The host is asked for the time only this often. */
const READINGS_PER_TICK = 100;

type Accept = Parameters<Network["listen"]>[1];

/** One request on a connection of its own. Resolves to whether it was answered with 200. */
function ask(accept: Accept, path: string): Promise<boolean> {
  let unread = encodeUtf8(`GET ${path} HTTP/1.1\r\nhost: chipsite.local\r\nconnection: close\r\n\r\n`);
  let status: string | undefined;
  return new Promise((resolve) => {
    const socket: Socket = {
      peerAddress: "192.168.1.2",
      writable: 4096,
      read(into) {
        const piece = unread.subarray(0, into.length);
        into.set(piece);
        unread = unread.subarray(piece.length);
        return piece.length;
      },
      write(bytes) {
        status ??= decodeUtf8(bytes.subarray(9, 12));
      },
      close: () => resolve(status === "200"),
    };
    accept(socket)?.onReadable();
  });
}

/**
 * The firmware, with LAN clients inside its own machine, where a request needs no round trips to the host.
 * Each connection from outside is closed, and sets off a batch whose result is printed.
 */
export function startFirmware(board: Board): void {
  let answered = 0;
  async function runBatch(accept: Accept): Promise<void> {
    for (let count = 0; count < BATCH_SIZE; count++) {
      if (await ask(accept, PATHS[count % PATHS.length])) answered++;
    }
    board.system.print(`answered ${answered}`);
  }
  const listen: Network["listen"] = (port, accept) =>
    board.network.listen(port, (socket) => {
      socket.close();
      void runBatch(accept);
      return undefined;
    });

  let readings = 0;
  let nowMs = 0;
  function monotonicMs(): number {
    if (readings++ % READINGS_PER_TICK === 0) nowMs = board.clock.monotonicMs();
    return nowMs;
  }
  start({ ...board, network: { ...board.network, listen }, clock: { ...board.clock, monotonicMs } });
}
