import { type IncomingMessage, request } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import type * as v from "valibot";
import type { Config } from "../../device/common/config/keys.ts";
import { Failure, reasonOf } from "../core/errors.ts";
import { parseJson } from "../core/json.ts";
import { printable } from "../core/output.ts";
import { type ChipAddress, FIND_THE_CHIP, findChip } from "./address.ts";

const CONNECT_TIMEOUT_MS = 8000;
/** Long enough for the chip to erase a firmware slot. */
const SILENCE_TIMEOUT_MS = 60_000;
/** This computer's buffers can take a whole image at once, and the chip is then silent while it reads them. */
const SLOWEST_BYTES_PER_MS = 10;
const PIECE_BYTES = 16_384;

const CURES: Readonly<Record<number, string>> = {
  401: "If the chip still has an earlier password, put that in CHIPSITE_ADMIN_PASS.",
  404: "The chip may be in safe mode or have other firmware. Run: chipsite doctor",
};

type Fields = Readonly<Record<string, string>>;

interface Call {
  readonly query?: Fields;
  /** Makes it a POST. */
  readonly body?: Uint8Array;
  readonly type?: string;
  /** Of the answer's bytes, such as `0-99`. */
  readonly range?: string;
  readonly onSent?: (bytes: number) => void;
  readonly signal?: AbortSignal;
}

/** The chip gave no answer, or broke off. */
export class ChipSilence extends Failure {}

/** The chip said no. */
export class ChipRefusal extends Failure {
  readonly status: number;

  constructor(status: number, subject: string, answer: string) {
    super(`The chip answered ${status} for ${subject}: ${printable(answer)} ${CURES[status] ?? ""}`.trim());
    this.status = status;
  }
}

/** For `catch`: gives undefined for what the chip does not have. */
export function unlessMissing(error: unknown): undefined {
  if (error instanceof ChipRefusal && error.status === 404) return undefined;
  throw error;
}

function* pieces(bytes: Uint8Array, onSent: Call["onSent"]): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const piece = bytes.subarray(start, start + PIECE_BYTES);
    yield piece;
    onSent?.(piece.length);
  }
}

/** A running chip's admin routes. */
export class Chip {
  readonly address: ChipAddress;
  readonly #auth: string;

  constructor(address: ChipAddress, auth: string) {
    this.address = address;
    this.#auth = auth;
  }

  static async find(config: Config, host = `${config.hostname}.local`): Promise<Chip> {
    const { CHIPSITE_ADMIN_USER: user, CHIPSITE_ADMIN_PASS: password } = process.env;
    return new Chip(await findChip(host), `${user || config.admin_user}:${password || config.admin_pass}`);
  }

  async call(path: string, call: Call = {}): Promise<Buffer> {
    const { status, bytes } = await this.#exchange(path, call).catch((error: unknown) => {
      throw new ChipSilence(
        `The chip at ${this.address.name} does not answer (${reasonOf(error)}). ${FIND_THE_CHIP}`,
      );
    });
    if (status !== 200 && status !== 206)
      throw new ChipRefusal(status, call.query?.path ?? path, String(bytes));
    return bytes;
  }

  async read<T>(path: string, schema: v.GenericSchema<unknown, T>, call?: Call): Promise<T> {
    const parsed = parseJson(schema, await this.call(path, call));
    if (parsed !== undefined) return parsed;
    throw new Failure(
      `${this.address.name} does not answer ${path} as this chipsite's firmware does. Check --host.`,
    );
  }

  post(path: string, fields: Fields = {}): Promise<Buffer> {
    const body = Buffer.from(String(new URLSearchParams(fields)));
    return this.call(path, { body, type: "application/x-www-form-urlencoded" });
  }

  /** Not `fetch`, which has no timeout that progress renews. */
  async #exchange(
    path: string,
    { query, body, type = "application/octet-stream", range, onSent, signal }: Call,
  ) {
    const outgoing = request({
      host: this.address.ip,
      port: this.address.port,
      path: query ? `${path}?${new URLSearchParams(query)}` : path,
      method: body ? "POST" : "GET",
      headers: {
        ...(body && { "content-type": type, "content-length": body.length }),
        ...(range && { range: `bytes=${range}` }),
      },
      auth: this.#auth,
      // The chip has few sockets, and none survives its restart.
      agent: false,
      timeout: CONNECT_TIMEOUT_MS,
      signal,
    });
    const silenceMs = SILENCE_TIMEOUT_MS + (body?.length ?? 0) / SLOWEST_BYTES_PER_MS;
    outgoing.setTimeout(silenceMs, () => outgoing.destroy(new Error("timed out")));
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        outgoing.on("response", resolve).on("error", reject);
        Readable.from(pieces(body ?? new Uint8Array(0), onSent), { highWaterMark: 1 }).pipe(outgoing);
      });
      return { status: response.statusCode ?? 0, bytes: await buffer(response) };
    } finally {
      outgoing.destroy();
    }
  }
}
