import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { chooseAddresses, describeLink } from "../../cli/deploy/addresses.ts";
import { loadSite } from "../../device/host/build/site.ts";
import { loadWorker } from "../../device/host/build/worker.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { startSystem } from "../support/system.ts";
import { ACCOUNT, SUBDOMAIN, startCloudflare, TOKEN } from "./support/cloudflare.ts";
import { chipsite, configOf, newSite, readFiles, spawnChipsite, writeFiles } from "./support/run.ts";

// The real wrangler runs here, against a stand-in for Cloudflare's API.

const secret = (name, text) => ({ type: "secret_text", name, text });
const HELLOESP = {
  migration_tag: "v1",
  bindings: [
    { type: "durable_object_namespace", name: "ESP_RELAY", class_name: "EspRelay" },
    { type: "r2_bucket", name: "BACKUP", bucket_name: "helloesp-backup" },
    secret("WORKER_SECRET", "the old key"),
    secret("SMTP2GO_KEY", "a mail key"),
  ],
};
const OURS = {
  migration_tag: "chipsite-1",
  bindings: [
    { type: "durable_object_namespace", name: "RELAY", class_name: "Relay" },
    secret("HMAC_SECRET", "x"),
  ],
};

afterEach(() => vi.unstubAllEnvs());

function secretsOf(worker) {
  const secrets = worker.bindings.filter(({ type }) => type === "secret_text");
  return Object.fromEntries(secrets.map(({ name, text }) => [name, text]));
}

test("makes the bucket, uploads a Worker that links to the chip, and is safe to repeat", {
  timeout: 300_000,
}, async () => {
  const cloudflare = await startCloudflare();
  const cwd = await newSite();
  const env = { ...cloudflare.env, HOME: temporaryFolder() };
  const { worker_key, device_key } = configOf(cwd);
  const first = await spawnChipsite(["deploy", "--chip-limit", "90"], { cwd, env });
  expect(first.code, first.err).toBe(0);
  expect([...cloudflare.buckets.keys()]).toEqual(["the-wall-backup"]);
  expect(configOf(cwd).worker_url).toBe(`the-wall.${SUBDOMAIN}.workers.dev`);
  const deployed = cloudflare.workers.get("the-wall");
  expect(secretsOf(deployed)).toEqual({ WORKER_SECRET: worker_key, HMAC_SECRET: device_key });
  expect(deployed.bindings).toContainEqual({
    type: "r2_bucket",
    name: "BACKUP",
    bucket_name: "the-wall-backup",
  });

  const hashed = [...(await loadSite())].filter(([path]) => /^\/www\/assets\/.*(?<!\.gz)$/.test(path));
  expect(Object.keys(cloudflare.assetManifest)).toHaveLength(hashed.length);
  for (const [path, bytes] of hashed) {
    const { hash } = cloudflare.assetManifest[path.slice("/www".length)];
    expect(cloudflare.assets.get(hash).equals(bytes), path).toBe(true);
  }
  expect(cloudflare.uploads[0].assets.config._headers).toContain("x-served-by: static");

  const worker = { ...(await loadWorker()), script: deployed.script };
  const system = await startSystem({ worker, vars: secretsOf(deployed), config: { worker_key, device_key } });
  expect((await system.visit("/")).headers.get("x-served-by")).toBe("chip");
  await system.stop();

  const put = await spawnChipsite(["wrangler", "secret", "put", "SMTP2GO_KEY"], {
    cwd,
    env,
    input: "mail\n",
  });
  expect(put.code, put.err).toBe(0);
  const second = await spawnChipsite(
    ["deploy", "--json", "--domain", "wall.example.com", "--edge-limit", "500"],
    { cwd, env },
  );
  const [linkUrl, siteUrl] = [`the-wall.${SUBDOMAIN}.workers.dev`, "https://wall.example.com"];
  expect(second.json(), second.err).toMatchObject({ worker: "the-wall", workerUrl: "wall.example.com" });
  expect(second.json()).toMatchObject({ linkUrl, siteUrl });
  expect(cloudflare.domains).toEqual(["wall.example.com"]);
  expect(configOf(cwd)).toMatchObject({ worker_url: linkUrl, public_url: siteUrl });
  expect(cloudflare.workers.get("the-wall").bindings).toEqual(
    expect.arrayContaining([
      { type: "plain_text", name: "CHIP_REQUESTS_PER_MINUTE", text: "90" },
      { type: "plain_text", name: "EDGE_REQUESTS_PER_MINUTE", text: "500" },
    ]),
  );
  expect(cloudflare.uploads.map(({ migrations }) => migrations !== undefined)).toEqual([true, false]);
  expect(cloudflare.requests.filter((line) => line === "POST /r2/buckets")).toHaveLength(1);
  expect(secretsOf(cloudflare.workers.get("the-wall"))).toMatchObject({ SMTP2GO_KEY: "mail" });

  const { "config.txt": _, ...otherFiles } = readFiles(cwd);
  const traces = JSON.stringify([first, second, otherFiles, readFiles(env.HOME)]);
  for (const text of [worker_key, device_key, TOKEN]) expect(traces).not.toContain(text);
});

test("takes over HelloESP's name, bucket, secrets and object", async () => {
  const cloudflare = await startCloudflare();
  cloudflare.workers.set("helloesp", HELLOESP);
  cloudflare.buckets.set("helloesp-backup", new Map());
  const config = "worker_url=hello.example.com\r\nworker_key=the old key\r\n";
  const cwd = writeFiles(temporaryFolder(), { "config.txt": config });
  const words = ["deploy", "--name", "helloesp", "--take-over", "--json"];
  const run = await spawnChipsite(words, { cwd, env: cloudflare.env });
  expect(run.code, run.err).toBe(0);
  expect(run.json()).toMatchObject({ bucket: "helloesp-backup", tookOverHelloEsp: true });
  const { old_tag, steps } = cloudflare.uploads[0].migrations;
  expect([old_tag, steps[0].renamed_classes]).toEqual(["v1", [{ from: "EspRelay", to: "Relay" }]]);
  const made = steps.flatMap((step) => step.new_sqlite_classes ?? []);
  expect(["Relay", ...made].sort()).toEqual(Object.values((await loadWorker()).durableObjects).sort());
  expect(secretsOf(cloudflare.workers.get("helloesp"))).toEqual(secretsOf(HELLOESP));
  expect(readFileSync(join(cwd, "config.txt"), "utf8")).toBe(config);
});

test("an upload that fails says so and leaves no secret behind; without R2 it names no bucket", async () => {
  const cloudflare = await startCloudflare();
  cloudflare.hasR2 = false;
  cloudflare.intercept = (line) => line.startsWith("PUT") && [400, 10_027, "Your Worker is too large."];
  const cwd = await newSite();
  const { code, err } = await spawnChipsite(["deploy"], { cwd, env: cloudflare.env });
  expect([code, configOf(cwd).worker_url]).toEqual([1, ""]);
  expect(err).toMatch(/has no R2.*too large.*safe to run chipsite deploy again/s);
  expect(JSON.parse(readFiles(cwd)["chipsite.json"])).toEqual({
    version: 1,
    worker: "the-wall",
    account: ACCOUNT,
  });
  expect(JSON.stringify(readFiles(join(cwd, ".chipsite")))).not.toContain(configOf(cwd).worker_key);
});

test.each(["0", "1.5", "many", "100001"])(
  "a rate limit of %s is refused before anything is done",
  async (value) => {
    const cwd = await newSite();
    const flagged = await chipsite("deploy", "--dir", cwd, "--edge-limit", value);
    expect([flagged.code, flagged.err]).toEqual([
      2,
      expect.stringContaining("edge's limit must be a whole number"),
    ]);
    writeFiles(cwd, { "chipsite.json": JSON.stringify({ version: 1, worker: "wall", chipLimit: value }) });
    const saved = await chipsite("deploy", "--dir", cwd);
    expect([saved.code, saved.err]).toEqual([
      1,
      expect.stringContaining("chip's limit must be a whole number"),
    ]);
  },
);

test("a dry run needs no account, and changes nothing", async () => {
  const { env, requests } = await startCloudflare();
  const cwd = await newSite();
  const ownFiles = () => Object.entries(readFiles(cwd)).filter(([path]) => !path.startsWith(".chipsite"));
  const before = ownFiles();
  const run = await spawnChipsite(["deploy", "--dry-run"], {
    cwd,
    env: { ...env, CLOUDFLARE_API_TOKEN: undefined },
  });
  expect(run.code, run.err).toBe(0);
  expect(run.out).toMatch(/env\.BACKUP \(the-wall-backup\).*env\.WORKER_SECRET/s);
  expect(requests).toEqual([]);
  expect(ownFiles()).toEqual(before);
});

test("wrangler's own sign-in is used, and stays out of its log", async () => {
  const cloudflare = await startCloudflare();
  cloudflare.buckets.set("mine", new Map());
  const env = { ...cloudflare.env, CLOUDFLARE_API_TOKEN: undefined, HOME: temporaryFolder() };
  const list = () => spawnChipsite(["backups", "--bucket", "mine"], { cwd: env.HOME, env });
  expect(await list()).toMatchObject({ code: 1, err: expect.stringContaining("chipsite wrangler login") });
  const login = ".wrangler/config/default.toml";
  writeFiles(env.HOME, { [login]: `oauth_token = "${TOKEN}"\nexpiration_time = "2999-01-01T00:00:00Z"\n` });
  expect(await list()).toMatchObject({ code: 0, out: expect.stringContaining("no snapshot yet") });
  const holders = Object.entries(readFiles(env.HOME)).filter(([, text]) => text.includes(TOKEN));
  expect(holders.map(([path]) => path)).toEqual([login]);
});

test.each([
  ["HelloESP's Worker", HELLOESP, [], "Add --take-over to replace it"],
  ["another folder's Worker", OURS, [], "was not deployed from this folder"],
  ["a stranger's Worker", { bindings: [] }, ["--take-over"], "neither chipsite's nor HelloESP's"],
  ["a Worker that would refuse the chip", OURS, ["--take-over"], "secret delete HMAC_SECRET"],
  ["a misspelt flag", OURS, ["--dryrun"], "There is no option --dryrun"],
  ["a bad name", OURS, ["--name", "My Site"], "lowercase letters"],
])("refuses %s before any change", async (_, worker, flags, message) => {
  const cloudflare = await startCloudflare();
  for (const [name, value] of Object.entries(cloudflare.env)) vi.stubEnv(name, value);
  vi.stubEnv("CLOUDFLARE_ACCOUNT_ID", undefined);
  cloudflare.workers.set("chipsite", worker);
  const folder = writeFiles(temporaryFolder(), { "config.txt": "worker_key=a key\n" });
  const { code, err } = await chipsite("deploy", "--dir", folder, ...flags);
  expect([code > 0, err]).toEqual([true, expect.stringContaining(message)]);
  expect(cloudflare.requests.filter((line) => !line.startsWith("GET"))).toEqual([]);
});

const DEV = "new.example.workers.dev";
const WALL = "wall.example.com";
const SITE = `https://${WALL}`;
const OTHER = "https://www.example.com";
const AGAIN = { domain: WALL, lastDomain: WALL };

test.each([
  ["a renamed Worker", ["old.example.workers.dev", ""], {}, [DEV, ""], /^$/],
  [
    "a renamed Worker that had a domain",
    ["old.example.workers.dev", SITE],
    { lastDomain: WALL },
    [DEV, ""],
    /^$/,
  ],
  ["a route of the owner's", [WALL, ""], {}, [WALL, ""], /as config.txt asks.*Bot Fight.*worker_url=new\./],
  ["that route made the domain", [WALL, SITE], { domain: WALL }, [DEV, SITE], /out of reach/],
  ["a folder with the domain as worker_url", [WALL, ""], AGAIN, [DEV, SITE], /out of reach/],
  ["a link that the owner moved to the domain", [WALL, SITE], AGAIN, [WALL, SITE], /as config.txt asks/],
  ["a public_url of the owner's", [DEV, OTHER], AGAIN, [DEV, OTHER], /out of reach/],
  [
    "another domain",
    [DEV, OTHER],
    { domain: WALL, lastDomain: "www.example.com" },
    [DEV, SITE],
    /out of reach/,
  ],
  [
    "no workers.dev",
    ["", ""],
    { domain: WALL, targets: [] },
    [WALL, SITE],
    /no workers.dev address.*Bot Fight/,
  ],
])("the link's and the site's address after %s", (_, [worker_url, public_url], given, wanted, message) => {
  const routing = { targets: [`${WALL} (custom domain)`, `https://${DEV}`], ...given };
  const addresses = chooseAddresses({ worker_url, public_url }, routing);
  expect([addresses.worker_url, addresses.public_url]).toEqual(wanted);
  expect(describeLink(addresses, routing).join(" ")).toMatch(message);
});
