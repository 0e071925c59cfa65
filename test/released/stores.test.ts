// Today's firmware and Worker, on the card, bucket and relay storage that the released version left.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test } from "vitest";
import { loadWorker } from "../../device/host/build/worker.ts";
import { adminJson, backUp, restore } from "../support/backups.ts";
import { startSystem } from "../support/system.ts";
import { startBroker } from "../things/broker.ts";
import { bytesOf, keysOf, missingFrom, RELEASED_TIME, readData } from "./data.ts";
import { atTime } from "./worker-clock.ts";

const [card, bucket, answers] = ["card", "bucket", "answers"].map((name) =>
  JSON.parse(readData(`${name}.json`)),
);
const OWNERS_PATH = /^\/(admin|guestbook\/pending|metrics|api)/;

/** The dump's first line names the file, as Miniflare does for the relay. */
function writeRelay(edgeFolder) {
  const dump = readData("relay.sql");
  const path = join(edgeFolder, dump.slice("-- ".length, dump.indexOf("\n")));
  mkdirSync(dirname(path), { recursive: true });
  const database = new DatabaseSync(path);
  database.exec(dump);
  database.close();
}

/** Gives the system with its power off. */
async function open(extraConfig = "") {
  const dataFolder = mkdtempSync(join(tmpdir(), "chipsite-"));
  writeRelay(join(dataFolder, "edge"));
  const files = Object.fromEntries(Object.entries(card).map(([path, content]) => [path, bytesOf(content)]));
  const system = await startSystem({
    dataFolder,
    files: {
      ...files,
      "/config.txt": `${card["/config.txt"]}public_url=${answers.stored["/site.json"].url}\n${extraConfig}`,
    },
    installsSite: false,
    worker: atTime(await loadWorker(), RELEASED_TIME),
    settings: { power: false, clock: RELEASED_TIME },
    waitsForLink: false,
  });
  onTestFinished(async () => {
    await system.stop();
    rmSync(dataFolder, { recursive: true, force: true, maxRetries: 3 });
  });
  const r2 = await system.edge.miniflare.getR2Bucket("BACKUP");
  for (const [key, { body, ...options }] of Object.entries(bucket)) {
    await r2.put(key, new Uint8Array(bytesOf(body)), options);
  }
  async function get(path) {
    const response = await (OWNERS_PATH.test(path) ? system.admin(path) : system.visit(path));
    expect(response.status, path).toBe(200);
    return response.headers.get("content-type").includes("json") ? response.json() : response.text();
  }
  return { system, get };
}

test("the relay has its copies, uptime and mail, and the bucket restores and goes on", async () => {
  const { system, get } = await open();
  for (const [path, file] of [
    ["/about", "about.html"],
    ["/note.txt", "note.txt"],
  ]) {
    expect(await get(path)).toContain(card[`/www/${file}`].trim().slice(-12));
  }
  expect(await get("/uptime.json")).toMatchObject({ since: answers.uptime.since, online: false });
  expect((await get("/uptime.json")).outages.slice(1)).toMatchObject(answers.uptime.outages);

  await system.powerCycle();
  // That entry has been denied since, so only the queued alert can quote it.
  const { mails, webhooks } = system.edge.standIns;
  for (const sent of [mails, webhooks]) await expect.poll(() => JSON.stringify(sent)).toContain("Buy things");
  const read = (path) => readFileSync(system.cardPath(path), "utf8");
  system.writeCard("/www/about.html", "spoilt");
  expect(await restore(system, { date: "2026-03-31" })).toMatchObject({ state: "done" });
  for (const path of ["/www/about.html", "/things.json", "/data/secrets/settings/code.json"]) {
    expect(read(path)).toBe(card[path]);
  }
  expect(await get("/guestbook/entries")).toMatchObject(answers.stored["/guestbook/entries"]);
  expect(await backUp(system)).toMatchObject({ held: false, last_error: "", destination: "r2" });
});

test("the card gives the same answers, with every key, column, metric and topic", async () => {
  const broker = await startBroker();
  onTestFinished(() => broker.stop());
  const { system, get } = await open(`mqtt_url=${broker.url}\n`);
  await system.powerCycle();
  expect((await adminJson(system, "/admin/things")).mistakes).toEqual([]);
  for (const [path, answer] of Object.entries(answers.stored)) {
    const got = await get(path);
    if (typeof answer === "string") expect.soft(got, path).toBe(answer);
    else expect.soft(unordered(path, got), path).toMatchObject(unordered(path, answer));
  }
  expect((await get("/logs/today")).startsWith(card["/logs/2026/2026-04-06.csv"])).toBe(true);

  await system.visit("/about");
  await expect.poll(async () => (await system.lan("/api/things/shed")).status).toBe(200);
  for (const [path, keys] of Object.entries(answers.keys)) {
    const wanted = keys.split(" ").filter(Boolean);
    await expect
      .poll(async () => missingFrom(keysOf(await get(path)), wanted), { message: path })
      .toEqual([]);
  }
  const series = async () => (await get("/metrics")).split("\n").map((line) => line.replace(/ \S+$/, ""));
  await expect.poll(async () => missingFrom(await series(), answers.metrics)).toEqual([]);
  const topics = [...answers.topics, ...Object.keys(answers.discovery)];
  await expect.poll(() => missingFrom(Object.keys(broker.latest), topics)).toEqual([]);
  for (const [topic, config] of Object.entries(answers.discovery)) {
    expect.soft(JSON.parse(broker.latest[topic]), topic).toMatchObject(config);
  }
});

/** These routes promise no order. */
function unordered(path, answer) {
  if (path === "/logs") return answer.toSorted();
  return path === "/history.json" ? { ...answer, weekly: answer.weekly.toSorted() } : answer;
}
