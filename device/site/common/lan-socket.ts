import type { ServedStats, ThingState } from "#shared/stats";

/** The chip sends its stats every five seconds. */
const SILENCE_MS = 15_000;

export type SocketMessage<State = ThingState> =
  | { readonly type: "state"; readonly things: readonly State[] }
  | { readonly type: "change"; readonly thing: State }
  | { readonly type: "stats"; readonly stats: ServedStats }
  | { readonly type: "result"; readonly ref: number; readonly status: number; readonly error?: string };

export interface LanSocket {
  send(message: object): void;
  /** Does not call `onLost`. */
  close(): void;
}

/** Opens the chip's `/ws`. A chip that loses power closes nothing, so silence counts as a loss too. */
export function openLanSocket<State = ThingState>(
  path: string,
  onMessage: (message: SocketMessage<State>) => void,
  onLost: () => void,
): LanSocket {
  const socket = new WebSocket(location.origin.replace("http", "ws") + path);
  const close = (): void => {
    clearTimeout(watchdog);
    socket.onmessage = socket.onclose = null;
    socket.close();
  };
  const lose = (): void => {
    close();
    onLost();
  };
  let watchdog = setTimeout(lose, SILENCE_MS);
  socket.onclose = lose;
  socket.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(lose, SILENCE_MS);
    onMessage(JSON.parse(data));
  };
  return { send: (message) => socket.send(JSON.stringify(message)), close };
}
