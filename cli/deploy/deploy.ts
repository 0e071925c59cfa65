import { defineCommand, type ParsedArgs } from "citty";
import { siteUrl } from "../../device/common/config/site-url.ts";
import { parseRateLimit, RATE_LIMITS } from "../../shared/src/rate-limits.ts";
import { CloudflareApi } from "../cloudflare/api.ts";
import { runWrangler } from "../cloudflare/wrangler.ts";
import { Failure } from "../core/errors.ts";
import { ACCOUNT_FLAG, DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { note, report } from "../core/output.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { chooseAddresses, describeLink } from "./addresses.ts";
import { checkNames, type Deployment, readDeployment, writeDeployment } from "./deployment.ts";
import { inspectBucket, inspectWorker } from "./inspect.ts";
import { findObjection } from "./policy.ts";
import { upload } from "./upload.ts";
import { writeWranglerConfig } from "./wrangler-config.ts";

const ARGS = {
  name: { type: "string", valueHint: "NAME", description: "the Worker's name (hostname in config.txt)" },
  bucket: {
    type: "string",
    valueHint: "NAME",
    description: "the R2 bucket (the Worker's own, or NAME-backup)",
  },
  domain: {
    type: "string",
    valueHint: "HOST",
    description: "the site's public address, in a zone of the account",
  },
  "chip-limit": {
    type: "string",
    valueHint: "N",
    description: `posts and dynamic requests a minute for one address (${RATE_LIMITS.chip.byDefault})`,
  },
  "edge-limit": {
    type: "string",
    valueHint: "N",
    description: `requests of any kind a minute for one address (${RATE_LIMITS.edge.byDefault})`,
  },
  ...ACCOUNT_FLAG,
  "take-over": { type: "boolean", description: "replace a HelloESP Worker, or one from another folder" },
  "dry-run": { type: "boolean", description: "build and check; needs no account and changes nothing" },
  ...DIR_FLAG,
  ...JSON_FLAG,
} as const;

type Args = ParsedArgs<typeof ARGS>;

interface Plan {
  readonly deployment: Deployment;
  /** The latest migration of a HelloESP Worker that is being replaced. */
  readonly helloEspTag?: string;
}

function bucketFor(worker: string): string {
  return `${worker.slice(0, 56)}-backup`;
}

/** False if the account has no R2. */
async function ensureBucket(
  api: CloudflareApi,
  account: string,
  bucket: string,
  cwd: string,
): Promise<boolean> {
  const state = await inspectBucket(api, account, bucket);
  if (state !== "missing") return state === "present";
  const args = ["r2", "bucket", "create", bucket, "--update-config=false"];
  const { exitCode } = await runWrangler(args, {
    cwd,
    env: { CLOUDFLARE_ACCOUNT_ID: account },
    output: "stderr",
  });
  if (exitCode !== 0) throw new Failure(`wrangler could not make the bucket ${bucket}; its reason is above.`);
  return true;
}

/** Looks at what the account has, makes the bucket, and records the names. */
async function prepare(
  folder: SiteFolder,
  args: Args,
  wanted: Deployment,
  hasDeviceKey: boolean,
): Promise<Plan> {
  const cwd = folder.workFolder();
  const api = await CloudflareApi.signIn(cwd);
  const account = await api.chooseAccount(wanted.account);
  const found = await inspectWorker(api, account, wanted.worker);
  const saved = readDeployment(folder);
  const isKnown = saved?.worker === wanted.worker && (saved.account ?? account) === account;
  const mayTakeOver = Boolean(args["take-over"]);
  const objection = findObjection({ name: wanted.worker, found, isKnown, mayTakeOver, hasDeviceKey });
  if (objection) throw new Failure(objection);

  const bucket = args.bucket ?? found?.bucket ?? wanted.bucket ?? bucketFor(wanted.worker);
  const hasR2 = await ensureBucket(api, account, bucket, cwd);
  if (!hasR2)
    note(
      "This account has no R2, so backups can only be mailed. Enable R2 in the dashboard and deploy again.",
    );
  const deployment = { ...wanted, account, bucket: hasR2 ? bucket : undefined };
  // Before the upload, so that one which fails halfway can be repeated. A domain stands until its successor works.
  writeDeployment(folder, { ...deployment, domain: (isKnown && saved?.domain) || deployment.domain });
  return { deployment, helloEspTag: found?.kind === "helloesp" ? found.migrationTag : undefined };
}

export const deploy = defineCommand({
  meta: { name: "deploy", description: "Put the Worker, its bucket and its secrets on Cloudflare" },
  args: ARGS,
  async run({ args }) {
    checkNames({ worker: args.name, bucket: args.bucket, domain: args.domain, account: args.account });
    checkNames({ chipLimit: args["chip-limit"], edgeLimit: args["edge-limit"] });
    const folder = new SiteFolder(args.dir);
    const config = folder.readConfig();
    if (!config.worker_key)
      throw new Failure("config.txt has no worker_key. To add one, run: chipsite init --yes");
    const saved = readDeployment(folder);
    const worker = args.name ?? saved?.worker ?? config.hostname;
    // A Worker under a new name is another site, which must not take this one's domain or mix with its backups.
    const kept = saved?.worker === worker ? saved : undefined;
    const wanted = {
      worker,
      account: args.account ?? saved?.account,
      bucket: args.bucket ?? kept?.bucket,
      domain: args.domain ?? kept?.domain,
      chipLimit: parseRateLimit(args["chip-limit"]) ?? saved?.chipLimit,
      edgeLimit: parseRateLimit(args["edge-limit"]) ?? saved?.edgeLimit,
    };
    const isDryRun = Boolean(args["dry-run"]);
    const { deployment, helloEspTag }: Plan = isDryRun
      ? { deployment: { ...wanted, bucket: wanted.bucket ?? bucketFor(worker) } }
      : await prepare(folder, args, wanted, config.device_key !== "");

    const secrets = {
      WORKER_SECRET: config.worker_key,
      ...(config.device_key && { HMAC_SECRET: config.device_key }),
    };
    const configFile = await writeWranglerConfig(folder, deployment, helloEspTag);
    const targets = await upload({ configFile, secrets, isDryRun, output: args.json ? "stderr" : "stdout" });
    const result = { ...deployment, secrets: Object.keys(secrets), dryRun: isDryRun };
    if (isDryRun) {
      return report(args.json, result, [
        `The Worker builds. A real run would deploy it as "${worker}" with ${result.secrets.join(" and ")}, keep or`,
        `make its bucket, and write worker_url${wanted.domain ? " and public_url" : ""}. The account was not looked at.`,
      ]);
    }
    writeDeployment(folder, deployment);
    const routing = { targets, domain: deployment.domain, lastDomain: saved?.domain };
    const addresses = chooseAddresses(config, routing);
    const changed = (["worker_url", "public_url"] as const).filter((key) => addresses[key] !== config[key]);
    if (changed.length > 0)
      folder.changeConfig(Object.fromEntries(changed.map((key) => [key, addresses[key]])));
    const urls = {
      // Programs take the site's host from this, wherever the chip links.
      workerUrl: deployment.domain ?? addresses.worker_url,
      linkUrl: addresses.worker_url,
      siteUrl: siteUrl({ ...config, ...addresses }),
    };
    report(args.json, { ...result, ...urls, tookOverHelloEsp: helloEspTag !== undefined }, [
      `Deployed "${worker}". The site's address is ${urls.siteUrl}.`,
      ...describeLink(addresses, routing),
      ...(changed.length === 0
        ? []
        : [
            `config.txt has a new ${changed.join(" and ")}. Give it to the chip: chipsite card PATH, or chipsite push --settings`,
          ]),
    ]);
  },
});
