import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Duplex } from "node:stream";
import { text } from "node:stream/consumers";
import { createServer, type TLSSocket, type TlsOptions } from "node:tls";
import { fileURLToPath } from "node:url";
import { bundleRoots } from "../build/roots.ts";

export interface ClientOptions {
  readonly host?: string;
  /** Trusted besides the built-in roots, as the card's are. */
  readonly roots?: readonly Uint8Array[];
  readonly pieceBytes?: number;
  readonly env?: Record<string, string>;
}

/** client.c, built so that a memory error or a leak fails the test. */
export class TestClient {
  readonly #folder = mkdtempSync(join(tmpdir(), "chipsite-tls-"));
  readonly #program = join(this.#folder, "client");
  readonly #builtIn: string;
  #fileCount = 0;

  constructor(tlsArguments: readonly string[]) {
    const source = fileURLToPath(new URL("client.c", import.meta.url));
    execFileSync("cc", [
      "-g",
      "-Wall",
      "-Werror",
      "-fsanitize=address",
      source,
      ...tlsArguments,
      "-o",
      this.#program,
    ]);
    this.#builtIn = this.#write(bundleRoots());
  }

  remove(): void {
    rmSync(this.#folder, { recursive: true });
  }

  /** `ending` is why the client has stopped. */
  start({ host = "localhost", roots = [], pieceBytes = 1460, env }: ClientOptions) {
    const files = roots.map((root) => this.#write(root));
    const child = spawn(this.#program, [host, `${pieceBytes}`, this.#builtIn, ...files], { env });
    child.stdin.on("error", () => {});
    const ending = Promise.all([text(child.stderr), once(child, "exit")]).then(([reason, [status]]) => {
      if (status !== 0 && status !== 3) throw new Error(`The client ended with ${status}: ${reason}`);
      return reason;
    });
    return { child, ending };
  }

  /** What the client makes of these bytes from a server. */
  hear(bytes: Uint8Array, options: ClientOptions): Promise<string> {
    const { child, ending } = this.start(options);
    child.stdout.resume();
    child.stdin.end(bytes);
    return ending;
  }

  /** Connects to OpenSSL, which does `onSecure` if the handshake succeeds. Resolves to the client's ending. */
  connect(
    server: TlsOptions,
    options: ClientOptions,
    onSecure: (socket: TLSSocket, wire: Duplex) => void = (socket) => socket.end(),
  ) {
    const { child, ending } = this.start(options);
    const wire = Duplex.from({ readable: child.stdout, writable: child.stdin }).on("error", () => {});
    // At any strength, or OpenSSL would not serve the weak chains that must be refused.
    createServer({ ciphers: "DEFAULT:@SECLEVEL=0", ...server }, (socket) =>
      onSecure(
        socket.on("error", () => {}),
        wire,
      ),
    ).emit("connection", wire);
    return ending;
  }

  #write(bytes: Uint8Array): string {
    const path = join(this.#folder, `${this.#fileCount++}.der`);
    writeFileSync(path, bytes);
    return path;
  }
}
