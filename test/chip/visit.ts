import { once } from "node:events";
import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { connect, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { reasonOf } from "../../cli/core/errors.ts";
import { printable } from "../../cli/core/output.ts";
import { type Context, ensure, Skipped, waitFor } from "./check.ts";

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** As sent, so perhaps gzipped. */
  readonly bytes: Buffer;
}

type Headers = Readonly<Record<string, string>>;

/** Gives undefined if the connection was turned away before any answer. */
async function attempt(context: Context, url: string, headers: Headers): Promise<Answer | undefined> {
  const { signal, patienceMs: timeout } = context;
  const all = { "user-agent": "chipsite-test", "accept-encoding": "gzip", ...headers };
  const outgoing = (url.startsWith("https:") ? https : http).get(url, {
    headers: all,
    agent: false,
    signal,
    timeout,
  });
  outgoing.on("timeout", () => outgoing.destroy(new Error("timed out"))).on("error", () => {});
  let response: IncomingMessage | undefined;
  try {
    [response] = (await once(outgoing, "response")) as [IncomingMessage];
    return { status: response.statusCode ?? 0, headers: response.headers, bytes: await buffer(response) };
  } catch (error) {
    if (!response && (error as NodeJS.ErrnoException).code === "ECONNRESET") return undefined;
    throw new Error(`GET ${new URL(url).pathname} ${response ? "broke off" : "failed"}: ${reasonOf(error)}.`);
  } finally {
    outgoing.destroy();
  }
}

function judge(url: string, answer: Answer | undefined, status: number): Answer {
  const subject = `GET ${new URL(url).pathname}`;
  ensure(answer, `${subject} was cut off before an answer.`);
  if (answer.status === 429) throw new Skipped("This address is at the Worker's rate limit. Wait a minute.");
  const text = answer.headers["content-type"]?.startsWith("text/plain")
    ? printable(String(answer.bytes), 80)
    : "";
  ensure(answer.status === status, `${subject} gave ${answer.status}, not ${status}. ${text}`.trim());
  return answer;
}

/** A visitor's GET, which must give `status`. */
export async function visit(
  context: Context,
  url: string,
  status = 200,
  headers: Headers = {},
): Promise<Answer> {
  return judge(url, await attempt(context, url, headers), status);
}

/** A full chip may turn a client away, but must serve it in the end, and whole. */
export async function visitBusyChip(context: Context, path: string): Promise<Answer> {
  const url = context.lan + path;
  const answer = await waitFor(context, `a turn for ${path}`, async () => {
    const answer = await attempt(context, url, {});
    return answer?.status === 503 ? undefined : answer;
  });
  return judge(url, answer, 200);
}

/** A client that sends `text`, and then neither sends nor reads until the check ends. */
export async function stall({ chip, signal, afterwards }: Context, text: string): Promise<Socket> {
  const socket = connect(chip.address.port, chip.address.ip).on("error", () => {});
  afterwards("a stalled connection", async () => socket.destroy());
  await once(socket, "connect", { signal });
  socket.write(text);
  return socket;
}
