import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Chip } from "../../cli/lan/chip.ts";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { nodeEngine } from "../../device/sim/board/engine.ts";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { HEALTHY_MS } from "../../device/src/system/update/trial.ts";
import { siteFor, start } from "../cli/support/run.ts";
import { withSkips } from "../support/skipping-engine.ts";
import { startSystem } from "../support/system.ts";
import { startBroker } from "../things/broker.ts";
import { chooseChecks } from "./options.ts";
import { formatReport } from "./report.ts";
import { runChecks } from "./run.ts";
import { ADDS_SETTING } from "./test-thing.ts";

const MAIN = join(import.meta.dirname, "main.ts");
const THINGS = '{\r\n  // Zoë\'s\r\n  "things": [{ "id": "lamp", "kind": "switch", "pin": 25 }]\r\n}';
/** What a running chip writes by itself, and the guestbook, which keeps a blank line for a deleted entry. */
const CHIPS_OWN = /^(logs|\.backup|\.uploads$|data$|data\/(?!settings))/;

const engine = withSkips(nodeEngine(startFirmware));
let system;
let broker;
let chip;
beforeAll(async () => {
  broker = await startBroker();
  const files = { "/things.json": THINGS, "/www/mine.txt": "the owner's" };
  system = await startSystem({ engine, files, config: { mqtt_url: broker.url } });
  chip = await Chip.find(system.config, system.urls.lan);
  await vi.waitUntil(() => broker.latest["chipsite/chipsite/status"] === "online", 60_000);
});
afterAll(async () => {
  await system?.stop();
  await broker?.stop();
});
afterEach(() => vi.restoreAllMocks());

const read = (path) => readFileSync(system.cardPath(path), "utf8");
/** Every folder and file, but for the chip's own. */
const card = () =>
  readdirSync(system.cardPath(""), { recursive: true })
    .filter((path) => !CHIPS_OWN.test(path))
    .sort()
    .map((path) => [
      path,
      statSync(system.cardPath(path)).isFile() && sha256(readFileSync(system.cardPath(path))),
    ]);
const command = (...words) =>
  start(process.execPath, [MAIN, "--host", system.urls.lan, ...words], {
    cwd: siteFor(system),
  });

async function run(only, more = {}) {
  const options = { chip, stallMs: 100, patienceMs: 60_000, signal: new AbortController().signal, ...more };
  const { results, leftovers } = await runChecks(options, { checks: chooseChecks(only), mayChange: true });
  return {
    leftovers,
    ...Object.fromEntries(results.map(({ name, status, detail }) => [name, `${status}: ${detail}`])),
  };
}

/** Lets the test act just after the chip has taken an upload. */
function afterUpload(act) {
  const call = chip.call.bind(chip);
  vi.spyOn(chip, "call").mockImplementation(async (path, details) => {
    const answer = await call(path, details);
    if (path === "/_upload") await act(details.query.path);
    return answer;
  });
}

test("a sound chip passes every check, and keeps its card and the owner's lamp as they were", async () => {
  await chip.call("/api/things/lamp", { body: Buffer.from('{"value":true}') });
  const before = card();
  const only = chooseChecks().map(({ name }) => name.replace(" ", "-"));
  const { leftovers, ...results } = await run(only.slice(0, -1).join(), {
    site: system.urls.site,
    broker: broker.url,
    pin: 26,
  });
  expect(Object.entries(results).filter(([, result]) => !result.startsWith("passed"))).toEqual([]);
  expect([Object.keys(results).length, leftovers]).toEqual([18, []]);
  expect(card()).toEqual(before);
  expect(system.state().pins).toMatchObject({ 25: 1, 26: 0 });
  expect((await (await system.admin("/guestbook/pending")).json()).counts.all).toBe(0);
  const retained = () =>
    Object.entries(broker.latest).filter(([topic, text]) => /chip-test.*(state|config)/.test(topic) && text);
  await expect.poll(retained).toEqual([]);
});

test("a second run spares today's backup, and a pin that is in use", async () => {
  expect(await run("backup,guestbook,pin,heap", { pin: 25 })).toMatchObject({
    Backup: expect.stringMatching(/^skipped: .*replace today's/),
    Guestbook: expect.stringMatching(/^skipped: .*one post an hour/),
    Pin: expect.stringMatching(/^skipped: One of your things has pin 25/),
    Heap: expect.stringMatching(/^skipped: .*combined load/),
  });
  expect(system.state().pins[25]).toBe(1);
  expect((await run("backup", { mayReplaceBackup: true })).Backup).toMatch(/^passed/);
});

test("with no terminal and no --yes, it changes nothing and says what it skipped", async () => {
  const before = card();
  const { code, out } = await command("--only", "pages,uploads,things,update").ended;
  expect(out).toMatch(
    /passed +Pages.*skipped +Uploads .*--yes.*skipped +Things.*needs --image.*1 passed, 0 failed, 3 skipped/s,
  );
  expect([code, card()]).toEqual([0, before]);
});

test.each([
  ["Enter", "\r", 0, /passed +Pages.*skipped +Self-test.*skipped +Things/s],
  ["y", "y", 0, /passed +Pages.*passed +Things/s],
  ["Ctrl+C", "\x03", 130, /^$/],
])("on a terminal it lists the changes that are due and asks: %s", async (_key, input, code, report) => {
  const asTerminal = "process.stdin.isTTY = process.stderr.isTTY = true; process.stdin.setRawMode = () => {}";
  const words = [MAIN, "--host", system.urls.lan, "--only", "pages,self-test,things,pin,update"];
  const options = { cwd: siteFor(system), input };
  const ended = await start(
    process.execPath,
    [`--import=data:text/javascript,${asTerminal}`, ...words],
    options,
  ).ended;
  expect(ended.err.match(/^ {2}- .*/gm)).toEqual([expect.stringMatching(/self-test/), `  - ${ADDS_SETTING}`]);
  expect([ended.code, ended.out]).toEqual([code, expect.stringMatching(report)]);
});

test("Ctrl+C in the middle of a check leaves nothing behind", async () => {
  const before = card();
  const running = command("--yes", "--only", "stalled-downloads,things");
  await expect.poll(() => card().some(([path]) => path.endsWith("large.bin"))).toBe(true);
  running.child.kill("SIGINT");
  const { code, out } = await running.ended;
  expect(out).toMatch(/skipped +Stalled downloads +Interrupted.*skipped +Things +Interrupted/s);
  expect([code, card()]).toEqual([130, before]);
});

test("a card that damages a file fails, and is cleaned up", async () => {
  const before = card();
  afterUpload((path) => system.writeCard(path, Buffer.alloc(200_003)));
  expect((await run("uploads")).Uploads).toMatch(/^FAILED: .*wrong bytes/);
  expect(card()).toEqual(before);
});

test("an owner's edit of things.json during the check is not overwritten", async () => {
  let edited = "";
  afterUpload(() => {
    edited = `${read("things.json")} // mine`;
    system.writeCard("/things.json", edited);
  });
  expect((await run("things")).leftovers).toEqual([expect.stringMatching(/chip-test.*Somebody else/)]);
  expect(read("things.json")).toBe(edited);
  system.writeCard("/things.json", THINGS);
});

test("a chip without a card has its things tested, and keeps its things.json", async () => {
  const config = `wifi_ssid=simulated\nadmin_pass=${system.config.admin_pass}\n`;
  const files = { "../flash/config.txt": config, "../flash/things.json": THINGS };
  const bare = await startSystem({ files, settings: { unplugged: ["card"] }, waitsForLink: false });
  onTestFinished(() => bare.stop());
  await expect.poll(async () => (await bare.lan("/ping")).status).toBe(200);
  const results = await run("things", { chip: await Chip.find(system.config, bare.urls.lan) });
  expect(results).toEqual({ leftovers: [], Things: expect.stringMatching(/^passed/) });
  expect(readFileSync(bare.cardPath("../flash/things.json"), "utf8")).toBe(THINGS);
});

test("a heap that was low for a moment fails the command", async () => {
  const { freeHeapBytes } = system.hardware.conditions;
  system.set({ freeHeapBytes: 23_000 });
  await chip.call("/admin/info");
  system.set({ freeHeapBytes });
  const { code, out } = await command("--only", "heap").ended;
  expect([code, out]).toEqual([1, expect.stringMatching(/FAILED +Heap +The low point/)]);
});

test("a restart fails a check that went well otherwise", async () => {
  const before = card();
  let restart;
  afterUpload(() => (restart ??= system.powerCycle()));
  expect((await run("things")).Things).toMatch(/^FAILED: The chip restarted/);
  expect(card()).toEqual(before);
});

test("an update passes once the chip has kept it, and a file that is no image fails", async () => {
  expect((await run("update", { image: randomBytes(1000) })).Update).toMatch(/^FAILED: .*422/);
  const running = run("update", { image: makeFirmwareImage(randomBytes(50_000)) });
  await expect.poll(async () => (await (await system.admin("/admin/update")).json()).state).toBe("trial");
  await system.waitForLink();
  await engine.skip(HEALTHY_MS + 10_000);
  expect((await running).Update).toMatch(/^passed/);
});

test("a report hides secrets, the Wi-Fi name and addresses", () => {
  const info = { firmware: "0.1.0", chip_model: "ESP32", storage: "card", rssi: -60, last_reset: "power" };
  const detail = "Home 5 at 192.168.1.9 (a4:cf:12:00:11:22) refused hunter2\u001b[2J";
  const results = [{ name: "Site", status: "FAILED", detail }];
  expect(formatReport({ info, results, leftovers: [] }, ["", "Home", "Home 5", "hunter2"])).toContain(
    "FAILED   Site  [hidden] at [hidden] ([hidden]) refused [hidden] [2J\n",
  );
});
