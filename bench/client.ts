import { once } from "node:events";
import { Agent, get, type IncomingMessage } from "node:http";
import { finished } from "node:stream/promises";
import { BROWSER_AGENT } from "../test/support/agent.ts";

/** A load generator's client: it keeps its connections, decodes nothing, and costs far less than `fetch`. */
export class Client {
  readonly #agent = new Agent({ keepAlive: true });
  readonly #port: string;

  constructor(origin: string) {
    this.#port = new URL(origin).port;
  }

  async open(path: string, address: string, encoding = "gzip"): Promise<IncomingMessage> {
    const headers = {
      "cf-connecting-ip": address,
      "cf-ipcountry": "NZ",
      "accept-encoding": encoding,
      "user-agent": BROWSER_AGENT,
    };
    const request = get({ agent: this.#agent, host: "127.0.0.1", port: this.#port, path, headers });
    const [response] = (await once(request, "response")) as [IncomingMessage];
    // Closing a live stream from this end shows as an error.
    request.on("error", () => {});
    if (response.statusCode === 200) return response;
    response.resume();
    throw new Error(`${path}: HTTP ${response.statusCode}`);
  }

  async load(path: string, address: string): Promise<void> {
    await finished((await this.open(path, address)).resume());
  }

  close(): void {
    this.#agent.destroy();
  }
}

/** Calls `work` with 0, 1, 2… from `lanes` loops at once, while `goesOn`. Returns how many calls were made. */
export async function inLanes(
  lanes: number,
  goesOn: (done: number) => boolean,
  work: (number: number, lane: number) => Promise<unknown>,
): Promise<number> {
  let started = 0;
  const run = async (_: unknown, lane: number): Promise<void> => {
    while (goesOn(started)) await work(started++, lane);
  };
  await Promise.all(Array.from({ length: lanes }, run));
  return started;
}
