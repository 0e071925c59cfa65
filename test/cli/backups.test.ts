import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { startSystem } from "../support/system.ts";
import { ACCOUNT, startCloudflare } from "./support/cloudflare.ts";
import { chipsite, readFiles, siteFor, writeFiles } from "./support/run.ts";

const DEPLOYED = {
  "chipsite.json": JSON.stringify({ version: 1, worker: "wall", account: ACCOUNT, bucket: "wall" }),
};

afterEach(() => vi.unstubAllEnvs());

async function serveBucket(entries, folder = writeFiles(temporaryFolder(), DEPLOYED)) {
  const cloudflare = await startCloudflare();
  for (const [name, value] of Object.entries(cloudflare.env)) vi.stubEnv(name, value);
  const bucket = new Map(entries);
  cloudflare.buckets.set("wall", bucket);
  const card = join(temporaryFolder(), "card");
  const run = (...words) => chipsite(...words, "--dir", folder);
  return { cloudflare, bucket, card, run, restore: (...flags) => run("restore", card, ...flags) };
}

const describeFile = ([path, text]) => ({ path, size: text.length, sha256: sha256(Buffer.from(text)) });

/** As HelloESP writes one, which is without an index. */
function snapshot(date, contents, skipped = []) {
  const files = [...Object.entries(contents).map(describeFile), ...skipped];
  const manifest = JSON.stringify({ schema: "helloesp-backup/2", firmware: "1.4", date, files });
  return Object.entries({ ...contents, "_manifest.json": manifest }).map(([path, text]) => [
    `state/${date}/${path}`,
    text,
  ]);
}

test("a card that is rebuilt from the Worker's backup boots as the same site", async () => {
  const files = { "/www/a b#é.txt": "mine", "/logs/2026/2026-01-02.csv": "timestamp\n" };
  const old = await startSystem({ files, installsSite: false });
  onTestFinished(() => old.stop());
  const visitors = async (system) => (await (await system.lan("/stats")).json()).visitors;
  await (await old.visit("/")).text();
  await expect.poll(() => visitors(old)).toBe(1);
  await old.admin("/admin/backup-now", { method: "POST" });
  const status = async () => (await old.admin("/admin/backup-status")).json();
  await expect.poll(status).toMatchObject({ running: false, destination: "r2" });
  const entries = [];
  for (const key of await old.edge.listBucket()) entries.push([key, await old.edge.readBucket(key)]);

  const { card, run, restore } = await serveBucket(entries, siteFor(old, "", DEPLOYED));
  const { last_sent_date: date, r2_committed_files } = await status();
  expect((await run("backups", "--json")).json().snapshots).toMatchObject([
    { date, files: r2_committed_files },
  ]);
  expect((await run("backups", date)).out).toContain("4 B  www/a b#é.txt");
  expect((await restore("--json")).json()).toMatchObject({ date, omitted: [], config: true });
  expect(readFiles(card)["logs/2026/2026-01-02.csv"]).toBe("timestamp\n");

  const rebuilt = await startSystem({ dataFolder: join(card, "..") });
  onTestFinished(() => rebuilt.stop());
  expect(await (await rebuilt.visit("/a%20b%23é.txt")).text()).toBe("mine");
  await expect.poll(() => visitors(rebuilt)).toBe(1);
  expect(rebuilt.config.worker_key).toBe(old.config.worker_key);
});

test("HelloESP's snapshots are listed across pages, and the newest whole one is restored", async () => {
  const film = { path: "film.mp4", size: 2e8, skipped: "file_too_large" };
  const { card, run, restore } = await serveBucket([
    ...snapshot("2026-04-18", { "visitors.txt": "1" }),
    ...snapshot("2026-04-19", { "visitors.txt": "22" }, [film]),
    ["state/2026-04-20/visitors.txt", "333"],
    ["state/2026-04-21/_manifest.json", "{"],
    ["state/chronicle/2026/a.json", "{}"],
  ]);
  const { snapshots, unusable } = (await run("backups", "--json")).json();
  expect(snapshots.map(({ date, bytes }) => `${date} ${bytes}`)).toEqual(["2026-04-19 2", "2026-04-18 1"]);
  expect(unusable.map(({ date }) => date)).toEqual(["2026-04-21", "2026-04-20"]);
  expect((await restore("--date", "2026-04-20")).err).toContain("it has no manifest");
  expect(existsSync(card)).toBe(false);
  expect((await restore()).out).toMatch(/film\.mp4: it is too large.*is not a card/s);
  expect(readFiles(card)).toEqual({ "visitors.txt": "22" });
});

test.each(["../outside.txt", "www/../../outside.txt", "/outside.txt", "..\\outside.txt", "C:/outside.txt"])(
  "the path %s is refused, with --partial too",
  async (path) => {
    const contents = { "visitors.txt": "1", "config.txt": "admin_pass=theirs", [path]: "x" };
    const { card, restore } = await serveBucket(snapshot("2026-04-20", contents));
    expect(await restore()).toMatchObject({
      code: 1,
      err: expect.stringContaining("its path leaves the card"),
    });
    expect(readFiles(join(card, ".."))).toEqual({});
    expect((await restore("--partial")).code).toBe(0);
    expect(readFiles(join(card, ".."))).toEqual({ "card/visitors.txt": "1" });
  },
);

test("a damaged or missing file stops it, and another run fetches only what it lacks", async () => {
  const { cloudflare, bucket, card, restore } = await serveBucket([
    ...snapshot("2026-04-19", { "same.txt": "same", "older.txt": "older" }),
    ...snapshot("2026-04-20", {
      "same.txt": "same",
      "new/er.txt": "newer",
      "bad.txt": "good",
      "gone.txt": "x",
    }),
  ]);
  bucket.set("state/2026-04-20/bad.txt", "evil");
  bucket.delete("state/2026-04-20/gone.txt");
  const { code, err } = await restore();
  expect([code, readdirSync(card)]).toEqual([1, [".chipsite-restore"]]);
  expect(err).toMatch(/bad\.txt: it does not match its hash.*gone\.txt: it is missing/s);
  expect((await restore("--date", "2026-04-19")).code).toBe(0);
  expect(readFiles(card)).toEqual({ "same.txt": "same", "older.txt": "older" });
  expect(cloudflare.requests.filter((line) => line.endsWith("same.txt"))).toHaveLength(1);
});

test("a log that has grown since the index comes back as indexed, through a rate limit", async () => {
  const logs = [describeFile(["logs/2026/2026-04-20.csv", "row 1\n"])];
  const { cloudflare, card, restore } = await serveBucket([
    ...snapshot("2026-04-20", {}),
    ["state/index.json", JSON.stringify({ logs })],
    [logs[0].path, "row 1\nrow 2\n"],
  ]);
  const refusals = [[429, 971, "Please wait."]];
  cloudflare.intercept = () => refusals.pop();
  expect((await restore()).err).toContain("asks for a pause");
  expect(readFiles(card)).toEqual({ [logs[0].path]: "row 1\n" });
});

test("a card in use, an unknown bucket and a wrong token are each refused with their cure", async () => {
  const { card, run, restore } = await serveBucket(snapshot("2026-04-20", { "data/a.json": "old" }));
  writeFiles(card, { "data/a.json": "new" });
  expect([(await restore()).err, readFiles(card)]).toEqual([
    expect.stringContaining("Use an empty card"),
    { "data/a.json": "new" },
  ]);
  expect((await chipsite("backups", "--dir", temporaryFolder())).err).toContain("--bucket");
  expect((await run("backups", "--bucket", "other")).err).toContain("does not exist");
  vi.stubEnv("CLOUDFLARE_API_TOKEN", "expired");
  expect((await run("backups")).err).toContain("Sign in again");
});
