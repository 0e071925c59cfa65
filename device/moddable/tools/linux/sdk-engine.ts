import { spawn } from "node:child_process";
import type { Socket } from "node:dgram";
import type { Duplex } from "node:stream";
import type { AppBundle } from "../../../host/app/bundle-app.ts";
import type { Boot } from "../../../sim/board/boot.ts";
import type { Engine, RunningFirmware } from "../../../sim/board/engine.ts";
import { NTP_PORT } from "../../../sim/board/ntp-server.ts";
import { MDNS_PORT } from "../../../sim/board/udp.ts";
import type { Board, Closable } from "../../../src/board.ts";
import { programWith } from "./app-programs.ts";
import { type Calls, fileCalls, Handles, ioCalls, systemCalls } from "./board-calls.ts";
import { forwardNtp, openPeer } from "./datagram-peers.ts";
import { forwardLan } from "./forward-lan.ts";
import { type Credentials, openTlsFront } from "./tls-front.ts";
import { decodeCall, encodeAnswer, type Value } from "./wire.ts";

/** Live use after a collection, and its peaks since the last reading or the boot. See linux/c/meter.c. */
export interface MemoryReading {
  readonly slots: number;
  readonly chunkBytes: number;
  readonly peakSlots: number;
  readonly peakChunkBytes: number;
  readonly peakStack: number;
}

/** Runs the firmware as the SDK built it for Linux, in a process for each boot. */
export class SdkEngine implements Engine {
  readonly name = "sdk";
  /** What the TLS front serves, from the next attempt to link. */
  credentials: Credentials;
  /** Hears what the firmware would multicast, and can speak as a neighbour. */
  readonly mdnsGroup: Promise<Socket> = openPeer();
  readonly #program: string;
  #events: unknown[] = [];
  #reading: PromiseWithResolvers<MemoryReading> | undefined;

  constructor(program: string, credentials: Credentials) {
    this.#program = program;
    this.credentials = credentials;
  }

  measure(): Promise<MemoryReading> {
    this.#reading = Promise.withResolvers();
    this.#events.push([0, "measure"]);
    return this.#reading.promise;
  }

  /** Makes a callback in the firmware's machine fail with nothing to catch it. */
  provoke(failure: "throw" | "reject"): void {
    this.#events.push([0, failure]);
  }

  run(board: Board, boot: Boot, app?: AppBundle): RunningFirmware {
    const start = (program: string): void => boot.call(() => this.#start(program, board, boot));
    if (app) programWith(app).then(start, (error) => boot.crash(error));
    else start(this.#program);
    return {};
  }

  #start(program: string, board: Board, boot: Boot): void {
    const child = spawn(program, { stdio: ["ignore", "pipe", "pipe", "pipe"] });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on("data", (text) => {
        output = (output + text).slice(-2000);
      });
    }
    child.on("error", (error) => boot.crash(error));
    child.on("close", (code, signal) => boot.crash(`ended with ${signal ?? code}: ${output}`));
    boot.hold(() => {
      child.kill("SIGKILL");
      this.#events = [];
      this.#reading?.reject(new Error(`The firmware stopped before it was measured. ${output}`));
    });
    serve(child.stdio[3] as Duplex, this.#calls(board, boot), boot);
  }

  #calls(board: Board, boot: Boot): Calls {
    const handles = new Handles();
    const events = this.#events;
    const emit = (id: number, value?: unknown): void => void events.push([id, value]);
    let front: Closable | undefined;
    const ntp = forwardNtp(board.network, boot);
    let { root } = this.credentials;
    return {
      ...fileCalls(board, handles),
      ...ioCalls(board, handles, emit),
      ...systemCalls(board, handles, emit),
      boardName: () => board.spec.name,
      nextEvent: () => (events.length > 0 ? JSON.stringify(events.shift()) : undefined),
      measured: (json: string) => this.#reading?.resolve(JSON.parse(json)),
      forward: (port: number, toPort: number) => handles.add(forwardLan(board.network, port, toPort)),
      openFront: async (path: string, maxMessageBytes: number) => {
        front?.close();
        root = this.credentials.root;
        const options = {
          host: "localhost",
          port: 0,
          path,
          secure: false,
          userAgent: "",
          extraRoots: [],
          maxMessageBytes,
        };
        const opened = await openTlsFront(board.network, options, this.credentials);
        front = boot.hold(() => opened.close());
        return opened.port;
      },
      standInPort: async (port: number) =>
        (await { [NTP_PORT]: ntp, [MDNS_PORT]: this.mdnsGroup }[port])?.address().port ?? port,
      rootBytes: () => root.length,
      readRoot: () => root,
    };
  }
}

/** The firmware waits for each answer, so there is never more than one call in the pipe. */
function serve(pipe: Duplex, calls: Calls, boot: Boot): void {
  async function answer([name, ...values]: Value[]): Promise<unknown> {
    const call = calls[String(name)];
    if (!call) throw new Error(`the bridge has no call named ${name}`);
    return call(...(values as never[]));
  }

  let received: Buffer = Buffer.alloc(0);
  pipe.on("error", () => pipe.destroy());
  pipe.on("data", async (bytes: Buffer) => {
    received = Buffer.concat([received, bytes]);
    const values = decodeCall(received);
    if (!values || !boot.isAlive) return;
    received = Buffer.alloc(0);
    const result = await answer(values).catch((error: unknown) => error);
    if (boot.isAlive) pipe.write(encodeAnswer(result));
  });
}
