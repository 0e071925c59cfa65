import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const ACCOUNT = "0123456789abcdef0123456789abcdef";
export const TOKEN = "a-token-for-the-stand-in";
export const SUBDOMAIN = "example";
const ASSETS_TOKEN = `e30.${btoa(JSON.stringify({ exp: 2 ** 32 }))}.unsigned`;
const FOLDERS_PER_PAGE = 2;

class Refusal extends Error {
  constructor(status, code, message) {
    super(message);
    Object.assign(this, { status, code });
  }
}

function refuse(status, code, message) {
  throw new Refusal(status, code, message);
}

/** The part of Cloudflare's API that wrangler and the command call, in the forms that wrangler's source reads. */
class StandIn {
  accounts = [{ id: ACCOUNT, name: "Home" }];
  hasR2 = true;
  /** By name: `{ migration_tag, bindings, script }`. */
  workers = new Map();
  /** By name, each a map of keys to bytes. */
  buckets = new Map();
  domains = [];
  /** The metadata of each upload. */
  uploads = [];
  /** The paths of the static assets last announced, and the bytes of all that were uploaded, by hash. */
  assetManifest = {};
  assets = new Map();
  requests = [];
  /** May return `[status, code, message]` to refuse a request. */
  intercept = (_line) => undefined;

  #worker(name) {
    return this.workers.get(name) ?? refuse(404, 10_007, "This Worker does not exist on your account.");
  }

  #bucket(name) {
    if (!this.hasR2) refuse(403, 10_042, "Please enable R2 through the Cloudflare Dashboard.");
    return this.buckets.get(name) ?? refuse(404, 10_006, "The specified bucket does not exist.");
  }

  async #upload(name, request) {
    const form = await request.formData();
    const metadata = JSON.parse(form.get("metadata"));
    const before = this.workers.get(name);
    const isKept = (old) =>
      metadata.keep_bindings?.includes(old.type) && !metadata.bindings.some(({ name }) => name === old.name);
    this.uploads.push(metadata);
    this.workers.set(name, {
      migration_tag: metadata.migrations?.new_tag ?? before?.migration_tag,
      bindings: [...metadata.bindings, ...(before?.bindings.filter(isKept) ?? [])],
      script: await form.get(metadata.main_module).text(),
    });
    return { id: ACCOUNT, deployment_id: ACCOUNT, tag: "tag", resources: { script: { etag: "etag" } } };
  }

  async #announceAssets(request) {
    this.assetManifest = (await request.json()).manifest;
    const hashes = Object.values(this.assetManifest).map(({ hash }) => hash);
    const missing = hashes.filter((hash) => !this.assets.has(hash));
    return { jwt: ASSETS_TOKEN, buckets: missing.length > 0 ? [missing] : [] };
  }

  async #takeAssets(request) {
    for (const [hash, file] of await request.formData())
      this.assets.set(hash, Buffer.from(await file.text(), "base64"));
    return { jwt: ASSETS_TOKEN };
  }

  #list(name, query) {
    const prefix = query.get("prefix");
    const below = [...this.#bucket(name).keys()].filter((key) => key.startsWith(prefix));
    const cut = (key) => key.slice(0, key.indexOf(query.get("delimiter"), prefix.length) + 1);
    const folders = [...new Set(below.map(cut))].filter(Boolean).sort();
    const end = Number(query.get("cursor")) + FOLDERS_PER_PAGE;
    const more = end < folders.length && { cursor: String(end), is_truncated: true };
    const result_info = { delimited: folders.slice(end - FOLDERS_PER_PAGE, end), ...more };
    return Response.json({ success: true, result: [], result_info });
  }

  #routes(request, query) {
    const hidden = ({ text, ...binding }) => binding;
    const bindings = (name) => this.#worker(name).bindings.map(hidden);
    const subdomain = { enabled: true, previews_enabled: false };
    return {
      "GET /accounts": () => this.accounts,
      "GET /r2/buckets/:": (name) => this.#bucket(name) && { name },
      "POST /r2/buckets": async () => this.buckets.set((await request.json()).name, new Map()) && {},
      "GET /r2/buckets/:/objects": (name) => this.#list(name, query),
      "GET /r2/buckets/:/objects/(.+)": (name, key) =>
        new Response(this.#bucket(name).get(decodeURIComponent(key)) ?? refuse(404, 10_007, "No such key.")),
      "GET /workers/subdomain": () => ({ subdomain: SUBDOMAIN }),
      "GET /workers/services/:": (name) => {
        const script = { tag: "tag", migration_tag: this.#worker(name).migration_tag };
        return { default_environment: { script } };
      },
      "GET /workers/workers/:": (name) => this.#worker(name) && { subdomain },
      "GET /workers/scripts/:/settings": (name) => ({ bindings: bindings(name) }),
      "GET /workers/scripts/:/secrets": (name) => bindings(name).filter(({ type }) => type === "secret_text"),
      "PUT /workers/scripts/:/secrets": async (name) =>
        this.#worker(name).bindings.push(await request.json()) && {},
      "GET /workers/scripts/:/deployments": (name) => this.#worker(name) && { deployments: [] },
      "POST /workers/scripts/:/deployments": () => ({ id: ACCOUNT }),
      "POST /workers/scripts/:/assets-upload-session": () => this.#announceAssets(request),
      "POST /workers/assets/upload": () => this.#takeAssets(request),
      "PUT /workers/scripts/:": (name) => this.#upload(name, request),
      "POST /workers/scripts/:/versions": (name) => this.#upload(name, request),
      "PATCH /workers/scripts/:/script-settings": () => ({}),
      "(?:GET|POST) /workers/scripts/:/subdomain": () => subdomain,
      "POST /workers/scripts/:/domains/changeset": () => ({
        added: [],
        removed: [],
        updated: [],
        conflicting: [],
      }),
      "PUT /workers/scripts/:/domains/records": async () => {
        this.domains = (await request.json()).origins.map(({ hostname }) => hostname);
        return [];
      },
    };
  }

  async answer(request) {
    const { pathname, searchParams } = new URL(request.url);
    const line = `${request.method} ${pathname.replace(`/accounts/${ACCOUNT}`, "")}`;
    this.requests.push(line);
    try {
      const token = line === "POST /workers/assets/upload" ? ASSETS_TOKEN : TOKEN;
      if (request.headers.get("authorization") !== `Bearer ${token}`)
        refuse(403, 10_000, "Authentication error");
      const refusal = this.intercept(line);
      if (refusal) refuse(...refusal);
      for (const [pattern, handle] of Object.entries(this.#routes(request, searchParams))) {
        const match = new RegExp(`^${pattern.replaceAll("/:", "/([^/]+)")}$`).exec(line);
        if (!match) continue;
        const result = await handle(...match.slice(1));
        return result instanceof Response ? result : Response.json({ success: true, errors: [], result });
      }
      return refuse(400, 7003, `The stand-in has no route for ${line}`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { status, code, message } = error;
      const headers = status === 429 ? { "retry-after": "0.001" } : {};
      return Response.json(
        { success: false, result: null, errors: [{ code, message }] },
        { status, headers },
      );
    }
  }
}

/** Serves a stand-in on loopback for one test. `env` leads wrangler and the command to it. */
export async function startCloudflare() {
  const standIn = new StandIn();
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = method === "GET" ? undefined : await buffer(incoming);
    const response = await standIn.answer(new Request(`http://localhost${url}`, { method, headers, body }));
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(Buffer.from(await response.arrayBuffer()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const CLOUDFLARE_API_BASE_URL = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(standIn, { env: { CLOUDFLARE_API_BASE_URL, CLOUDFLARE_API_TOKEN: TOKEN } });
}
