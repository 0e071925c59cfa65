import { setTimeout as sleep } from "node:timers/promises";
import * as v from "valibot";
import { Failure, reasonOf } from "../core/errors.ts";
import { parseJson } from "../core/json.ts";
import { isInteractive, note, printable } from "../core/output.ts";
import { runWrangler } from "./wrangler.ts";

// wrangler makes every change. These reads are ones for which it has no command, or would start once a file.

/** Enough for the largest file in a backup, on a slow line. */
const TIMEOUT_MS = 600_000;
const MAX_RATE_LIMIT_WAITS = 6;

const Credentials = v.union([
  v.object({ token: v.string() }),
  v.object({ key: v.string(), email: v.string() }),
]);
const Refusal = v.object({
  errors: v.nullish(v.array(v.object({ code: v.number(), message: v.string() })), []),
});
const ObjectsPage = v.object({
  result_info: v.nullish(
    v.object({
      cursor: v.nullish(v.string()),
      is_truncated: v.nullish(v.boolean()),
      delimited: v.nullish(v.array(v.string())),
    }),
  ),
});
const Accounts = v.array(v.object({ id: v.string(), name: v.string() }));

/** A refusal by Cloudflare's API. */
export class ApiError extends Failure {
  readonly code: number | undefined;

  constructor(status: number, code: number | undefined, message: string) {
    const cure = status === 401 || status === 403 ? " Sign in again: chipsite wrangler login" : "";
    super(`Cloudflare answered ${status}: ${printable(message)}${code ? ` [code ${code}]` : ""}.${cure}`);
    this.code = code;
  }
}

async function readCredentials(cwd: string): Promise<Record<string, string> | undefined> {
  const { CLOUDFLARE_API_TOKEN } = process.env;
  if (CLOUDFLARE_API_TOKEN) return { authorization: `Bearer ${CLOUDFLARE_API_TOKEN}` };
  // wrangler would copy the token that it prints into its log file.
  const env = { WRANGLER_WRITE_LOGS: "false", WRANGLER_LOG: "log" };
  const { result } = await runWrangler(["auth", "token", "--json"], { cwd, env, output: "result" });
  const found = parseJson(Credentials, result.slice(result.indexOf("{")));
  if (!found) return undefined;
  return "token" in found
    ? { authorization: `Bearer ${found.token}` }
    : { "x-auth-key": found.key, "x-auth-email": found.email };
}

/** Reads from Cloudflare's API with wrangler's sign-in. */
export class CloudflareApi {
  readonly #headers: Record<string, string>;

  constructor(headers: Record<string, string>) {
    this.#headers = headers;
  }

  /** On a terminal, opens wrangler's login if there is no sign-in yet. */
  static async signIn(cwd: string): Promise<CloudflareApi> {
    let headers = await readCredentials(cwd);
    if (!headers && isInteractive()) {
      await runWrangler(["login"], { cwd, output: "stdout" });
      headers = await readCredentials(cwd);
    }
    if (headers) return new CloudflareApi(headers);
    throw new Failure(
      "You are not signed in to Cloudflare. Run chipsite wrangler login, or set CLOUDFLARE_API_TOKEN.",
    );
  }

  /** The account that is named, or else the only one. */
  async chooseAccount(named = process.env.CLOUDFLARE_ACCOUNT_ID): Promise<string> {
    if (named) return named;
    const accounts = await this.read("/accounts", Accounts);
    if (accounts[0] && accounts.length === 1) return accounts[0].id;
    const choices = accounts.map(({ id, name }) => `\n  ${id}  ${printable(name)}`);
    throw new Failure(`Name your Cloudflare account with --account ID.${choices.join("")}`);
  }

  async read<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T> {
    return (await this.#readEnvelope(path, v.object({ result: schema }))).result as T;
  }

  /** The prefixes one level below `prefix`, each with its final slash. */
  async listFolders(account: string, bucket: string, prefix: string): Promise<string[]> {
    const query = new URLSearchParams({ prefix, delimiter: "/", per_page: "1000" });
    const folders: string[] = [];
    for (;;) {
      const path = `/accounts/${account}/r2/buckets/${bucket}/objects?${query}`;
      const page = (await this.#readEnvelope(path, ObjectsPage)).result_info;
      folders.push(...(page?.delimited ?? []));
      if (!page?.cursor || page.is_truncated === false) return folders;
      query.set("cursor", page.cursor);
    }
  }

  /** An object's bytes, or undefined if there is none. */
  async readObject(account: string, bucket: string, key: string): Promise<Uint8Array | undefined> {
    const encoded = key.split("/").map(encodeURIComponent).join("/");
    const response = await this.#get(`/accounts/${account}/r2/buckets/${bucket}/objects/${encoded}`);
    if (response.ok) return new Uint8Array(await response.arrayBuffer().catch(unreachable));
    const error = await readApiError(response);
    if (response.status === 404) return undefined;
    throw error;
  }

  async #readEnvelope<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T> {
    const response = await this.#get(path);
    if (!response.ok) throw await readApiError(response);
    const parsed = parseJson(schema, await response.text());
    if (parsed) return parsed;
    throw new Failure(
      `Cloudflare's answer to ${path} has a form that this chipsite does not know. Update it.`,
    );
  }

  async #get(path: string): Promise<Response> {
    const base = process.env.CLOUDFLARE_API_BASE_URL ?? "https://api.cloudflare.com/client/v4";
    for (let waits = 0; ; waits++) {
      const init = { headers: this.#headers, signal: AbortSignal.timeout(TIMEOUT_MS) };
      const response = await fetch(base + path, init).catch(unreachable);
      if (response.status !== 429 || waits === MAX_RATE_LIMIT_WAITS) return response;
      await response.body?.cancel();
      const seconds = Math.min(300, Number(response.headers.get("retry-after")) || 60);
      note(`Cloudflare asks for a pause of ${seconds} s.`);
      await sleep(seconds * 1000);
    }
  }
}

function unreachable(error: unknown): never {
  throw new Failure(`Cloudflare cannot be reached (${reasonOf(error)}). Check this computer's connection.`);
}

async function readApiError(response: Response): Promise<ApiError> {
  const [first] = parseJson(Refusal, await response.text())?.errors ?? [];
  return new ApiError(response.status, first?.code, first?.message ?? response.statusText);
}
