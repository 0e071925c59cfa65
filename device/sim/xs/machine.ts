import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Byte codes in one turn. This stands in for the chip's watchdog, and ends a loop that never does. It must take well
 * over the second after which an app's loop is reported with its line.
 */
const METER_LIMIT = 1_500_000_000;
const METER_INTERVAL = 100_000;
const READ_BYTES = 65_536;
const STOPPED = "XS stopped: a turn ran too long, or its stack or memory ran out";

/** Blocking pipes, which Node's own `pipe` stdio is not. */
function openPipes(count: number): { read: number; write: number }[] {
  const folder = mkdtempSync(join(tmpdir(), "chipsite-xs-"));
  const paths = Array.from({ length: count }, (_, index) => join(folder, String(index)));
  execFileSync("mkfifo", paths);
  const pipes = paths.map((path) => {
    // Opening one end blocks until the other is open, unless something holds both.
    const both = openSync(path, "r+");
    const pipe = { read: openSync(path, "r"), write: openSync(path, "w") };
    closeSync(both);
    return pipe;
  });
  rmSync(folder, { recursive: true });
  return pipes;
}

/**
 * One xsnap process, spoken to in netstrings. Each command blocks until XS is idle again, so the firmware
 * takes whole turns of the host's event loop, exactly as it does on the Node engine.
 */
export class Machine {
  readonly #process: ChildProcess;
  readonly #toXs: number;
  readonly #fromXs: number;
  readonly #onQuery: (query: Uint8Array) => Uint8Array;
  readonly #scratch = Buffer.alloc(READ_BYTES);
  #unread = Buffer.alloc(0);
  #isAlive = true;

  constructor(binary: string, onQuery: (query: Uint8Array) => Uint8Array) {
    const [down, up] = openPipes(2);
    if (!down || !up) throw new Error("No pipes to XS");
    this.#onQuery = onQuery;
    this.#toXs = down.write;
    this.#fromXs = up.read;
    // Detached, so that Ctrl+C reaches only the host. XS ends by itself when its pipe closes.
    this.#process = spawn(binary, ["firmware", "-l", String(METER_LIMIT), "-i", String(METER_INTERVAL)], {
      stdio: ["ignore", "ignore", "inherit", down.read, up.write, "ignore", "ignore"],
      detached: true,
    });
    // A failure to start shows as the end of the pipe.
    this.#process.on("error", () => {});
    closeSync(down.read);
    closeSync(up.write);
  }

  evaluate(source: string): void {
    this.#run("e", Buffer.from(source));
  }

  /** Calls the guest's `handleCommand`. */
  command(bytes: Uint8Array): void {
    this.#run("?", bytes);
  }

  /** An empty command asks the guest to collect. Evaluating `gc()` would itself leave a slot behind. */
  liveSlots(): number {
    const meter = this.#run("?", new Uint8Array(0));
    if (!meter) throw new Error("XS is not running");
    return JSON.parse(meter).currentHeapCount;
  }

  kill(): void {
    if (!this.#isAlive) return;
    this.#isAlive = false;
    this.#process.kill("SIGKILL");
    closeSync(this.#toXs);
    closeSync(this.#fromXs);
  }

  /** Returns xsnap's meter report, or nothing if the machine was killed meanwhile. */
  #run(kind: string, body: Uint8Array): string | undefined {
    this.#send(kind, body);
    while (this.#isAlive) {
      const message = this.#receive();
      const type = message.toString("latin1", 0, 1);
      if (type === "?") this.#send("/", this.#onQuery(message.subarray(1)));
      else if (type === ".") return message.toString("utf8", 1, message.indexOf(1));
      else throw new Error(`XS: ${message.toString("utf8", 1)}`);
    }
    return undefined;
  }

  #send(kind: string, body: Uint8Array): void {
    const bytes = Buffer.concat([Buffer.from(`${body.length + 1}:${kind}`), body, Buffer.from(",")]);
    for (let sent = 0; this.#isAlive && sent < bytes.length; ) sent += writeSync(this.#toXs, bytes, sent);
  }

  #receive(): Buffer {
    for (;;) {
      const start = this.#unread.indexOf(":") + 1;
      const end = start + Number(this.#unread.toString("latin1", 0, start - 1));
      if (start > 0 && this.#unread.length > end) {
        const message = this.#unread.subarray(start, end);
        this.#unread = this.#unread.subarray(end + 1);
        return message;
      }
      const count = readSync(this.#fromXs, this.#scratch);
      // Without a stack, which would show where this process waited and not where XS was.
      if (count === 0) throw Object.assign(new Error(STOPPED), { stack: undefined });
      this.#unread = Buffer.concat([this.#unread, this.#scratch.subarray(0, count)]);
    }
  }
}
