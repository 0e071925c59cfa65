import type { Board } from "../../../src/board.ts";
import type { BuiltApp } from "../../../src/firmware.ts";
import { describeRejection, type LoadableApp, loadApp } from "../../app/load-app.ts";
import { board } from "./board.ts";
import { type Callback, isMarker, unpack } from "./envelope.ts";
import { call, listeners } from "./remote.ts";

declare function gc(): void;

type Handler = (...args: unknown[]) => void;

function crash(error: unknown): void {
  call("bridge", "crash", error instanceof Error ? (error.stack ?? error.message) : String(error));
}

function handleCommand(command: ArrayBuffer): void {
  if (command.byteLength === 0) gc();
  else callBack(command);
}

function callBack(command: ArrayBuffer): void {
  const [{ id, method, args, isLast }, bytes] = unpack<Callback>(new Uint8Array(command));
  const listener = listeners.get(id);
  if (isLast) listeners.delete(id);
  if (!listener) return;
  // JSON turns an undefined argument into null, which no callback of `Board` takes.
  const values = args.map((arg) => (isMarker(arg) ? bytes.slice() : (arg ?? undefined)));
  try {
    if (method) (listener as Record<string, Handler>)[method]?.(...values);
    else (listener as Handler)(...values);
  } catch (error) {
    crash(error);
  }
}

/** Defines the globals that xsnap and the host call. Nothing runs until the host calls `start`. */
export function install(startFirmware: (board: Board, app?: BuiltApp) => void): void {
  let running: BuiltApp | undefined;
  Object.assign(globalThis, {
    handleCommand,
    start(app?: LoadableApp): void {
      const hang = (description: string): void => call("bridge", "crash", description, "watchdog");
      try {
        running = app && loadApp(app, board, hang);
        startFirmware(board, running);
      } catch (error) {
        crash(error);
      }
    },
    // xsnap reports an unhandled rejection here. Without an app it resets the simulated chip, as an exception does.
    console: {
      error: (_heading: string, error: unknown) =>
        running ? board.system.print(describeRejection(running, error)) : crash(error),
    },
  });
}
