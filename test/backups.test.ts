import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { helloEspFiles } from "../device/src/helloesp/testing/helloesp-card.ts";
import {
  adminJson,
  adminPost,
  backUp,
  readCard,
  readObject,
  readObjectJson,
  restore,
  restoreEnded,
  statusWhen,
  swapCard,
} from "./support/backups.ts";
import { describeOnEngines } from "./support/engines.ts";
import { noise } from "./support/noise.ts";
import { startResettable } from "./support/reset.ts";
import { startSystem } from "./support/system.ts";

const DAY = "2026-04-21";
const NEXT_DAY = "2026-04-22";
/** Before 04:00, and four minutes before the chip logs its sensors. */
const BETWEEN_SAMPLES = `${DAY}T02:01:00Z`;
const PHOTO = Buffer.from(noise(150_000));
const NEVER_BACKED_UP = [
  "/config.txt.txt",
  "/data/secrets/token",
  "/www/page.tmp",
  "/data/old.json.damaged",
  "/www/.DS_Store",
  "/System Volume Information/IndexerVolumeGuid",
];
const FILES = {
  ...helloEspFiles(2),
  ...Object.fromEntries(NEVER_BACKED_UP.map((path) => [path, "not for the bucket"])),
  "/guestbook.csv": "2026-04-19T09:05:00-0600,DE,Ada,Hello,7k2m9xq4,,1\r\n",
  "/www/index.html": "<h1>Mine</h1>",
  "/things.json": '{"things": [{"id": "pump", "kind": "switch", "pin": 25, "public": true, "log": true}]}',
  "/logs/2026/2026-03-31.things.csv": "timestamp,pump\n2026-03-31T09:05:00-0600,1\n",
  "/www/photos/Café 🌻 #1 100%.jpg": PHOTO,
  "/www/empty.txt": "",
  "/www/.well-known/keys.txt": "public",
};
const PAGES = [
  "/countries",
  "/guestbook",
  "/guestbook/entries",
  "/history",
  "/history.json",
  "/records.json",
  "/stats/current",
  "/stats/weekly/2026-W16",
  "/logs/2026-03-31",
  "/api/things/pump/history?to=2026-03-31&step=day&format=csv",
  `/photos/${encodeURIComponent("Café 🌻 #1 100%.jpg")}`,
  "/",
];
/** Leftovers, the error log, what the chip derives, and the counters, which it saves again and its pages show. */
const NOT_RESTORED = /^\.|\.bak$|^logs\/(errors|hourly)|index1\.bin$|^data\/(periods|visitors)\.json$/;

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

let system;
const linkBytes = () => system.state().link.bytesUp + system.state().link.bytesDown;
const lanText = async (path) => (await system.lan(path)).text();
const keysBelow = async (prefix) => (await system.edge.listBucket()).filter((key) => key.startsWith(prefix));

/** Checks that a snapshot's folder is exactly what its manifest says, and returns its files. */
async function readSnapshot(date) {
  const { files } = await readObjectJson(system, `state/${date}/_manifest.json`);
  const found = new Map();
  for (const file of files) {
    const bytes = await readObject(system, `state/${date}/${file.path}`);
    expect({ path: file.path, size: bytes.length, sha256: sha256(bytes) }).toEqual(file);
    found.set(file.path, bytes);
  }
  expect(await keysBelow(`state/${date}/`)).toHaveLength(files.length + 1);
  return found;
}

/** Waits until the link has carried `count` more bytes. */
function carried(count) {
  const before = linkBytes();
  return vi.waitUntil(() => linkBytes() > before + count, { timeout: 60_000, interval: 5 });
}

describeOnEngines("a lost card", (engine) => {
  beforeAll(async () => {
    system = await startSystem({ engine, files: FILES, settings: { clock: BETWEEN_SAMPLES } });
  });
  afterAll(() => system?.stop());

  /** What a visitor gets, by links within the site, which count as no visits. */
  async function readSite() {
    const pages = {};
    for (const path of PAGES) {
      const response = await system.visit(path, { headers: { "sec-fetch-site": "same-origin" } });
      pages[path] = `${response.status} ${sha256(await response.bytes())}`;
    }
    return pages;
  }

  test("comes back from the bucket with the same bytes and the same site, through a power cut", {
    timeout: 400_000,
  }, async () => {
    await statusWhen(system, "/stats", ({ visitors }) => visitors === 1042);
    const form = new URLSearchParams({ name: "Bo", message: "Still waiting" });
    expect((await system.visit("/guestbook/submit", { method: "POST", body: form })).status).toBe(200);
    await (await system.visit("/")).text();
    // The relay reports visits in batches.
    await statusWhen(system, "/stats", ({ visitors }) => visitors === 1043);
    await backUp(system);
    // A card with no room left is backed up like any other.
    system.set({ cardFull: true });
    expect(await backUp(system)).toMatchObject({ last_error: "", r2_committed_date: DAY });
    system.set({ cardFull: false, clock: BETWEEN_SAMPLES });
    const before = readCard(system);
    const keys = await system.edge.listBucket();
    const site = await readSite();
    expect(Object.values(site).filter((page) => !page.startsWith("200"))).toEqual([]);

    await swapCard(system, { "/www/index.html.gz": "a new card's page", "/data/guestbook/000/07.jsonl": "" });
    expect(await backUp(system)).toMatchObject({
      held: true,
      last_error: expect.stringContaining("not the card"),
    });
    expect(await system.edge.listBucket()).toEqual(keys);
    await expect
      .poll(() => system.edge.standIns.mails.map(({ subject }) => subject).join())
      .toContain("looks blank");

    system.set({ linkBytesPerSecond: 200_000, clock: BETWEEN_SAMPLES });
    await adminPost(system, "/admin/restore", { date: DAY });
    await carried(100_000);
    system.set({ power: false, linkBytesPerSecond: 0 });
    system.set({ power: true });
    expect(await restoreEnded(system)).toMatchObject({ state: "done", date: DAY });

    const after = readCard(system);
    const leftOut = new Set(NEVER_BACKED_UP.map((path) => path.slice(1)));
    const differing = [...before].filter(
      ([path, bytes]) => !leftOut.has(path) && !NOT_RESTORED.test(path) && !after.get(path)?.equals(bytes),
    );
    expect(differing.map(([path]) => path)).toEqual([]);
    expect(after.has("data/guestbook/000/07.jsonl")).toBe(false);
    expect(JSON.parse(await lanText("/stats")).visitors).toBe(1043);
    expect((await adminJson(system, "/guestbook/pending?filter=new")).entries).toMatchObject([
      { name: "Bo" },
    ]);
    expect(await readSite()).toEqual(site);
    expect(await backUp(system)).toMatchObject({ held: false, last_error: "" });
  });
});

describe("backups", () => {
  beforeAll(async () => {
    const settings = { clock: BETWEEN_SAMPLES };
    system = await startResettable({ files: FILES, settings, installsSite: false });
  });
  beforeEach(() => system.reset());
  afterAll(() => system?.stop());

  /** The import of HelloESP's files ends first, so that a second run finds nothing new. */
  async function backUpFirstDay() {
    await statusWhen(system, "/stats", ({ visitors }) => visitors === 1042);
    await statusWhen(system, "/logs", (days) => days.includes("2026-03-31"));
    return backUp(system);
  }

  test("puts the card in the bucket, under plain paths, without secrets or leftovers", async () => {
    const status = await backUpFirstDay();
    expect(status).toMatchObject({ last_error: "", r2_committed_date: DAY, destination: "r2" });
    const snapshot = await readSnapshot(DAY);
    expect(snapshot.get("www/photos/Café 🌻 #1 100%.jpg").equals(PHOTO)).toBe(true);
    expect([...snapshot.keys()]).toEqual(
      expect.arrayContaining(["data/visitors.json", "www/empty.txt", "www/.well-known/keys.txt"]),
    );
    const keys = await system.edge.listBucket();
    expect(
      keys.filter((key) => /config|secrets|\.(tmp|bak|damaged)$|DS_Store|Volume|\d\/logs/i.test(key)),
    ).toEqual([]);
    expect(keys).toContain("logs/2026/2026-03-31.csv");

    const summary = { date: DAY, files: status.r2_committed_files, bytes: status.r2_committed_bytes };
    expect(summary.files).toBe(snapshot.size);
    expect(await readObjectJson(system, "state/latest.json")).toMatchObject(summary);
    expect((await readObjectJson(system, "state/index.json")).snapshots).toEqual([summary]);
    expect(await adminJson(system, "/admin/snapshots")).toEqual({ snapshots: [summary] });
    expect((await adminJson(system, `/admin/snapshots/files?date=${DAY}`)).files).toHaveLength(snapshot.size);
  });

  test("backs up by itself at 04:00, and a quiet day costs the link under 2%", async () => {
    await backUpFirstDay();
    await lanText("/");
    const before = linkBytes();
    system.set({ clock: `${NEXT_DAY}T04:01:00Z` });
    const status = await statusWhen(system, "/admin/backup-status", (now) => now.last_sent_date === NEXT_DAY);
    expect((await readSnapshot(NEXT_DAY)).size).toBe(status.r2_committed_files);

    // The heartbeat that started that run carried stats too, so the cost is taken from a run that is asked for.
    expect(linkBytes() - before).toBeLessThan(PHOTO.length / 10);
    const costs = [];
    for (let run = 0; run < 2; run++) {
      const start = linkBytes();
      await backUp(system);
      costs.push(linkBytes() - start);
    }
    expect(Math.min(...costs)).toBeLessThan(status.r2_committed_bytes * 0.02);
  });

  test("leaves the day's snapshot whole when the link drops in a second run, and tries again", async () => {
    await backUpFirstDay();
    const before = await readSnapshot(DAY);
    const latest = await readObjectJson(system, "state/latest.json");
    system.writeCard("/www/index.html", "<h1>Mine, revised</h1>");
    system.writeCard("/www/photos/Café 🌻 #1 100%.jpg", Buffer.from(PHOTO).reverse());
    rmSync(system.cardPath("/www/empty.txt"));
    system.set({ linkBytesPerSecond: 20_000 });
    await adminPost(system, "/admin/backup-now");
    await carried(20_000);
    system.set({ wifi: false });
    await system.waitForLink(false);
    expect(await readSnapshot(DAY)).toEqual(before);
    expect(await readObjectJson(system, "state/latest.json")).toEqual(latest);
    await expect.poll(() => system.edge.standIns.mails.at(-1)?.subject).toContain("A backup failed");

    system.set({ wifi: true, linkBytesPerSecond: 0 });
    await statusWhen(system, "/admin/backup-status", (now) => !now.running && now.last_error === "");
    const after = await readSnapshot(DAY);
    expect(String(after.get("www/index.html"))).toContain("revised");
    expect(after.has("www/empty.txt")).toBe(false);
    expect(await keysBelow("state/_work/files/")).toEqual([]);
  });

  test("restores one file of an older snapshot, and nothing if it does not match its hash", async () => {
    await backUpFirstDay();
    system.writeCard("/www/index.html", "<h1>Mine, revised</h1>");
    rmSync(system.cardPath("/www/empty.txt"));
    system.set({ clock: `${NEXT_DAY}T02:01:00Z` });
    await backUp(system);
    expect(await restore(system, { date: DAY, path: "www/index.html" })).toMatchObject({ state: "done" });
    expect(await lanText("/")).toBe("<h1>Mine</h1>");
    expect(readCard(system).has("www/empty.txt")).toBe(false);

    const bucket = await system.edge.miniflare.getR2Bucket("BACKUP");
    await bucket.put(`state/${NEXT_DAY}/www/index.html`, "<h1>Mine, rotting</h1>");
    expect(await restore(system, { date: NEXT_DAY, path: "/www/index.html" })).toMatchObject({
      state: "failed",
      error: "/www/index.html does not match its hash.",
    });
    expect(await lanText("/")).toBe("<h1>Mine</h1>");
    expect(await restore(system, { date: "2020-01-01" })).toMatchObject({
      error: "There is no snapshot of 2020-01-01.",
    });
    expect((await adminPost(system, "/admin/restore", { date: DAY, path: "CONFIG.TXT" })).status).toBe(400);
  });

  test("restores HelloESP's own snapshot onto a blank card, which the owner's word then lets through", async () => {
    await backUpFirstDay();
    const bucket = await system.edge.miniflare.getR2Bucket("BACKUP");
    const contents = {
      "visitors.txt": "77",
      "guestbook.csv": "2026-01-01T09:05:00-0600,DE,Bo,From before,1k2m9xq4,,1\r\n",
      "config.txt": "worker_key=another",
      "../outside.txt": "beyond the card",
    };
    for (const [path, text] of Object.entries(contents)) await bucket.put(`state/2026-01-01/${path}`, text);
    const files = Object.entries(contents).map(([path, text]) => ({
      path,
      size: text.length,
      sha256: sha256(text),
    }));
    files.push({ path: "film.mp4", size: 20_000_000, skipped: "file_too_large" });
    await bucket.put(
      "state/2026-01-01/_manifest.json",
      JSON.stringify({ schema: "helloesp-backup/2", files }),
    );

    await swapCard(system);
    const config = readCard(system).get("config.txt");
    expect(await restore(system, { date: "2026-01-01" })).toMatchObject({ state: "done" });
    await expect.poll(async () => JSON.parse(await lanText("/stats")).visitors).toBe(77);
    expect(JSON.parse(await lanText("/guestbook/entries")).entries).toMatchObject([
      { message: "From before" },
    ]);
    expect(readCard(system).get("config.txt")).toEqual(config);

    expect(await backUp(system)).toMatchObject({ held: true });
    expect(await backUp(system, { force: "1" })).toMatchObject({ held: false, last_error: "" });
    expect(String((await readSnapshot(DAY)).get("visitors.txt"))).toBe("77");
  });

  test("tests the bucket, and leaves nothing behind", async () => {
    expect(await adminJson(system, "/admin/r2-healthcheck-result")).toMatchObject({ age_s: -1, pass: false });
    await adminPost(system, "/admin/r2-healthcheck");
    const result = await statusWhen(system, "/admin/r2-healthcheck-result", ({ age_s }) => age_s >= 0);
    expect(result.pass).toBe(true);
    expect(await keysBelow("state/_healthcheck/")).toEqual([]);
  });
});
