import { expect, test } from "vitest";
import { UNFINISHED, writeRecord } from "../system/update/record.ts";
import { Updater } from "../system/update/updater.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../testing/memory-volume.ts";
import { createTestCore } from "../testing/test-core.ts";
import { AppAlerts } from "./alerts.ts";
import { AppStore } from "./store.ts";
import { startApp } from "./testing/start-app.ts";

const HOUR_MS = 3_600_000;

function openStore(card) {
  const core = createTestCore({ card });
  core.mount();
  return new AppStore(core, "votes", { count: 0 });
}

test("what was set up before a throw runs on, and so does a timer that throws", async () => {
  let turns = 0;
  const { clock, runner, visit, printed } = await startApp((site) => {
    site.get("/a", (c) => c.text("a"));
    site.every(1000, () => JSON.parse(++turns && "{"));
    site.every(10, () => {});
  });
  await clock.advance(12_000);
  expect([turns, (await visit("/a")).text]).toEqual([12, "a"]);
  expect(runner.status().errors).toMatchObject([
    { during: "start", message: "the time must be from 50 ms to 24 days", count: 1 },
    { during: "every 1000 ms", count: 12 },
  ]);
  expect(printed().match(/every 1000 ms/g)).toHaveLength(2);
});

test("the panel keeps the start's throw and the latest seven others", async () => {
  const { clock, errors } = await startApp((site) => {
    for (let ms = 1; ms <= 20; ms++) site.after(ms, () => Promise.reject("late"));
    throw new Error("early");
  });
  await clock.advance(20);
  expect([errors().length, ...errors().slice(0, 2)]).toEqual([8, "start: early", "after 14 ms: late"]);
});

test("every skips turns while its task runs, and neither it nor after minds the wall clock", async () => {
  const runs = [];
  const { clock } = await startApp((site) => {
    site.every(1000, () => runs.push("slow") && new Promise((done) => site.after(2500, done)));
    site.after(1500, () => runs.push("once"));
    site.after(1500, () => runs.push("closed")).close();
  });
  clock.setUnixMs(clock.unixMs() - HOUR_MS);
  await clock.advance(4000);
  expect(runs).toEqual(["slow", "once", "slow"]);
});

test("after a power cut at any write, a store has the old value or the new one", async () => {
  const card = new MemoryVolume();
  openStore(card).set({ count: 1 });
  const counts = new Set();
  const set = (victim) => openStore(victim).set({ count: 2 });
  await cutPowerAtEveryChange(card, set, (next) => counts.add(openStore(next).get().count));
  set(card);
  expect([...counts.add(openStore(card).get().count)].sort()).toEqual([1, 2]);
});

test("a store keeps its value when a new one is too long or the card is full", () => {
  const card = new MemoryVolume();
  const store = openStore(card);
  store.set("é".repeat(1023));
  expect(() => store.set("é".repeat(1024))).toThrow("up to 2048 bytes");
  card.full = true;
  expect(() => store.set("new")).toThrow();
  expect([store.get(), openStore(card).get()]).toEqual(Array(2).fill("é".repeat(1023)));
});

test("a subject is sent once an hour, and eight alerts a day", () => {
  const core = createTestCore();
  core.link.isUp = false;
  const alerts = new AppAlerts(core);
  const raise = (subject) => alerts.raise("app", subject, "");
  expect([raise("a"), raise("a"), raise("b")]).toEqual([true, false, true]);
  core.board.clock.advanceSync(HOUR_MS);
  expect([..."acdefgh"].map(raise)).toEqual([...Array(6).fill(true), false]);
});

test("a flood of log lines spares the card, and a page that throws says so", async () => {
  const { card, pages, printed } = await startApp((site) => {
    for (let line = 0; line < 200; line++) site.log("line", { line });
    site.page("Good", () => [1, "two"]);
    site.page("Bad", () => "no list");
  });
  expect(printed()).toContain('line {"line":199}');
  expect(card.text("/logs/errors.log").match(/\| app \|/g)).toHaveLength(60);
  expect(pages.map((page) => page().lines)).toEqual([["1", "two"], ["Error: see the panel"]]);
});

test("a crash stops the app, which gets one more try in an hour and then waits for the owner", async () => {
  const flash = new MemoryVolume();
  async function boot(resetReason) {
    let isRunning = false;
    const setup = () => {
      isRunning = true;
    };
    const link = { isConfigured: false, watch() {}, withdraw() {} };
    const { clock, core, runner } = await startApp(setup, { flash, resetReason, link });
    if (!isRunning) clock.advanceSync(HOUR_MS);
    return { isRunning, restarts: core.board.system.restarts, stopped: runner.status().stopped };
  }
  expect(await boot("power-on")).toEqual({ isRunning: true, restarts: 0, stopped: null });
  expect(await boot("crash")).toEqual({
    isRunning: false,
    restarts: 1,
    stopped: expect.stringContaining("memory"),
  });
  expect(await boot("restart")).toMatchObject({ isRunning: true });
  expect(await boot("watchdog")).toEqual({
    isRunning: false,
    restarts: 0,
    stopped: expect.stringContaining("loop"),
  });
  expect(await boot("restart")).toMatchObject({ isRunning: false });
  expect(await boot("power-on")).toMatchObject({ isRunning: true });
});

test("a crash during an upload is not put down to the app, and the next one is", async () => {
  const flash = new MemoryVolume();
  const link = { isConfigured: false, watch() {}, withdraw() {} };
  const boot = (resetReason) => startApp(() => {}, { flash, resetReason, link });
  writeRecord((await boot("power-on")).core, "failed", UNFINISHED);
  const { core, runner } = await boot("watchdog");
  expect(runner.status().stopped).toBeNull();
  new Updater(core);
  expect((await boot("watchdog")).runner.status().stopped).toContain("loop");
});

test("an entry of a stopped app's kind says why it does not run", async () => {
  const link = { isConfigured: false, watch() {}, withdraw() {} };
  const things = [
    { id: "cellar", kind: "mcp9808" },
    { id: "note", kind: "setting" },
    { id: "temperature", offset: 1 },
  ];
  const app = await startApp(() => {}, { things, resetReason: "crash", link });
  expect(app.things.file.mistakes).toEqual([expect.stringMatching(/cellar.*the app is stopped/)]);
});
