import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare, type Request } from "miniflare";
import { writeStaticAssets } from "../../host/build/static-assets.ts";
import type { WorkerBuild } from "../../host/build/worker.ts";
import type { Conditions } from "../board/conditions.ts";
import { LOOPBACK } from "../board/radio.ts";
import { StandIns } from "./stand-ins.ts";

/** Switch on the Worker's mail and webhook, which end at the stand-ins. */
const STAND_IN_VARS = {
  SMTP2GO_KEY: "simulated",
  NOTIFY_EMAIL: "owner@example.com",
  NOTIFY_FROM: "chipsite@example.com",
  NOTIFY_WEBHOOK: "https://webhook.example.com/chipsite",
};

/** The Worker's variables and secrets. Undefined leaves one unset. */
export type Vars = Readonly<Record<string, string | undefined>>;

export interface EdgeOptions {
  readonly worker: WorkerBuild;
  readonly folder: string;
  readonly port: number;
  readonly vars: Vars;
  readonly conditions: Conditions;
  readonly hasStaticAssets?: boolean;
  readonly inspects?: boolean | undefined;
  readonly onLog: (line: string) => void;
}

/** The Worker, running in workerd. */
export interface Edge {
  readonly url: string;
  readonly miniflare: Miniflare;
  readonly standIns: StandIns;
  listBucket(): Promise<string[]>;
  readBucket(key: string): Promise<Uint8Array | undefined>;
}

/** The little of R2's binding that is used here. Miniflare's own type needs the Workers types. */
interface Bucket {
  list(options: { cursor?: string }): Promise<{ objects: { key: string }[]; cursor?: string }>;
  get(key: string): Promise<{ arrayBuffer(): Promise<ArrayBuffer> } | null>;
}

async function listKeys(bucket: Bucket | undefined, cursor?: string): Promise<string[]> {
  if (!bucket) return [];
  const page = await bucket.list(cursor ? { cursor } : {});
  const keys = page.objects.map((object) => object.key);
  return page.cursor ? [...keys, ...(await listKeys(bucket, page.cursor))] : keys;
}

export async function startEdge(options: EdgeOptions): Promise<Edge> {
  const { worker } = options;
  const vars: Vars = { ...worker.vars, ...STAND_IN_VARS, ...options.vars };
  const standIns = new StandIns(options.conditions, vars.NOTIFY_WEBHOOK);
  const objects = Object.entries(worker.durableObjects);
  const directory = join(options.folder, "static");
  if (options.hasStaticAssets) await writeStaticAssets(directory);
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      name: "chipsite",
      host: LOOPBACK,
      port: 0,
      ...(options.inspects && { inspectorPort: 0 }),
      // Miniflare's front door compresses text without flushing, which would hold back a streamed body.
      unsafeDirectSockets: [{ host: LOOPBACK, port: options.port }],
      // Otherwise Miniflare downloads its `request.cf` from Cloudflare.
      cf: false,
      telemetry: { enabled: false },
      resourcePersistencePath: options.folder,
      handleStructuredLogs: ({ message }) => options.onLog(message),
      modulesRoot: options.folder,
      modules: [{ type: "ESModule", path: join(options.folder, "worker.js"), contents: worker.script }],
      compatibilityDate: worker.compatibilityDate,
      compatibilityFlags: worker.compatibilityFlags,
      bindings: Object.fromEntries(
        Object.entries(vars).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
      ),
      durableObjects: Object.fromEntries(
        objects.map(([name, className]) => [name, { className, useSQLite: true }]),
      ),
      ...(options.hasStaticAssets && {
        assets: { directory, binding: "ASSETS", routerConfig: { has_user_worker: true } },
      }),
      r2Buckets: { ...worker.buckets },
      outboundService: (request: Request) => standIns.answer(request),
    }),
  );
  const url = await miniflare.unsafeGetDirectURL().catch(async (error: unknown) => {
    await miniflare.dispose().catch(() => {});
    throw error;
  });
  const [binding] = Object.keys(worker.buckets);
  const bucket = async (): Promise<Bucket | undefined> =>
    binding === undefined ? undefined : miniflare.getR2Bucket(binding);
  return {
    url: url.origin,
    miniflare,
    standIns,
    listBucket: async () => listKeys(await bucket()),
    async readBucket(key) {
      const object = await (await bucket())?.get(key);
      return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
    },
  };
}
