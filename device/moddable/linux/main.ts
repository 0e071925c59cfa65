import { ESP32, findBoard } from "../../common/boards.ts";
import { startFirmware } from "../../src/firmware.ts";
import { openBuiltIn } from "../board/built-in.ts";
import { surviveUncaughtErrors } from "../board/guard.ts";
import { createHash } from "../board/hash.ts";
import { ownersApp } from "../board/owners-app.ts";
import { DriverVolume } from "../board/volume.ts";
import { call, Events } from "./bridge.ts";
import { BridgedCard, BridgedFiles } from "./files.ts";
import { BridgedIo } from "./io.ts";
import { BridgedWifi, LoopbackNetwork } from "./network.ts";
import { BridgedClock, BridgedSystem, BridgedUpdate } from "./system.ts";

/** What a test may ask of the machine itself. */
function obey(command: unknown): void {
  if (command === "measure") call("measured", native<string>("xs_meter_read")());
  else if (command === "reject") void Promise.reject(new Error("a rejection on request"));
  else throw new Error("an exception on request");
}

/** The SDK's Linux target: the chip's engine, heap, sockets, TLS, timers and hashes, on the simulated board. */
export default function main(): void {
  native("xs_meter_read")();
  const events = new Events(obey);
  const clock = new BridgedClock();
  const system = new BridgedSystem(events);
  startFirmware(
    {
      spec: findBoard(call("boardName")) ?? ESP32,
      clock,
      system,
      wifi: new BridgedWifi(events),
      card: new BridgedCard(),
      flash: new DriverVolume(new BridgedFiles("flash")),
      builtIn: openBuiltIn(),
      network: new LoopbackNetwork(clock),
      io: new BridgedIo(events),
      crypto: { createHash, fillRandom: (into) => call("fillRandom", into) },
      update: new BridgedUpdate(),
    },
    ownersApp,
  );
  surviveUncaughtErrors(system);
}
