import { encodeUtf8 } from "#shared/text";
import { describeError } from "../../../common/errors.ts";
import type { FetchOptions, FetchResponse } from "../../api.ts";
import type { Core } from "../../base/core.ts";
import { checkHeader } from "../../net/http/check-header.ts";
import { Exchange, type Outgoing } from "./exchange.ts";

const MAX_REQUEST_BYTES = 2048;
const MAX_WAITING = 8;

function prepare(url: string, { method: given = "GET", headers = {}, body = "" }: FetchOptions): Outgoing {
  const [origin = "", host, port = "80"] =
    /^http:\/\/([\w.-]{1,253})(?::(\d{1,5}))?(?=[/?]|$)/.exec(url) ?? [];
  if (!host || Number(port) > 65_535)
    throw new Error("fetch takes a URL that starts with http:// and a host");
  const method = given.toUpperCase();
  if (!/^[A-Z]{1,10}$/.test(method) || typeof body !== "string")
    throw new Error("fetch takes a method such as POST, and a body that is text");
  const typed = url.slice(origin.length);
  const target = (typed[0] === "/" ? "" : "/") + (/[^!-~]/.test(typed) ? encodeURI(typed) : typed);
  let head = `${method} ${target} HTTP/1.1\r\nhost: ${origin.slice("http://".length)}\r\nconnection: close\r\n`;
  for (const [name, value] of Object.entries(headers)) {
    checkHeader(name, value);
    head += `${name}: ${value}\r\n`;
  }
  if (body || method[0] === "P") head += `content-length: ${encodeUtf8(body).length}\r\n`;
  const bytes = encodeUtf8(`${head}\r\n${body}`);
  if (bytes.length > MAX_REQUEST_BYTES) throw new Error(`fetch sends up to ${MAX_REQUEST_BYTES} bytes`);
  return { host, port: Number(port), method, bytes };
}

/** Plain HTTP on the LAN. Requests take turns, so the app never holds more than one socket and one buffer. */
export class Fetcher {
  readonly #core: Pick<Core, "board" | "timers">;
  /** Each starts one exchange. The first is under way. */
  readonly #queue: (() => void)[] = [];

  constructor(core: Pick<Core, "board" | "timers">) {
    this.#core = core;
  }

  fetch(url: string, options: FetchOptions): Promise<FetchResponse> {
    return new Promise((resolve, reject) => {
      const outgoing = prepare(url, options);
      const queue = this.#queue;
      if (queue.length === MAX_WAITING) throw new Error(`${MAX_WAITING} fetches are waiting already`);
      // Made here, where its stack has the owner's line.
      const error = new Error();
      const start = (): void =>
        void new Exchange(this.#core, outgoing, (answer, failure) => {
          if (answer) resolve(answer);
          else
            reject(
              Object.assign(error, { message: `fetch from ${outgoing.host}: ${describeError(failure)}` }),
            );
          this.#core.timers.after(0, "app", () => {
            queue.shift();
            queue[0]?.();
          });
        });
      if (queue.push(start) === 1) start();
    });
  }
}
