import { expect, test } from "vitest";
import { drain } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { Backups } from "./backups.ts";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const ALL_GROUPS = Array.from({ length: 64 }, (_, group) => group);
const DONE = { next: "done", to: "r2", date: "2026-04-20", files: 1, bytes: 1 };

/** A chip in UTC−6 whose relay answers each call with `relay.answer(call)`: a step, or a status to refuse with. */
function boot(now, card = new MemoryVolume()) {
  const core = createTestCore({ card, now, zone: { offsetSecondsAt: () => -21_600 } });
  const relay = { begun: [], answer: (_call) => DONE };
  core.link.call = async (_, url, _headers, body) => {
    const { pathname, searchParams } = new URL(url, "http://relay");
    const name = pathname.split("/")[2];
    if (name === "begin") relay.begun.push(searchParams.get("at").slice(5, 16));
    const answer = relay.answer({ name, query: searchParams, ...drain(body) });
    const status = typeof answer === "number" ? answer : 200;
    return { status, readBody: async (sink) => sink(Buffer.from(JSON.stringify(answer))) };
  };
  const importer = { isBusy: false };
  const backups = new Backups(core, { importer, guestbook: { ready: async () => {} } });
  core.mount();
  async function pass(durationMs) {
    for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs += MINUTE_MS) {
      backups.onLinkBeat();
      await core.board.clock.advance(MINUTE_MS);
    }
  }
  return { core, relay, backups, importer, pass };
}

test("runs at 04:00 local time, once a day, whatever was asked for before, and catches up after downtime", async () => {
  const { core, relay, backups, pass } = boot("2026-04-20T08:00:00Z");
  backups.request(false);
  await pass(27 * HOUR_MS);
  expect(relay.begun).toEqual(["04-20T02:00", "04-20T04:00", "04-21T04:00"]);

  const sameDay = boot("2026-04-21T20:00:00Z", core.board.card);
  await sameDay.pass(HOUR_MS);
  expect(sameDay.relay.begun).toEqual([]);
  const later = boot("2026-04-25T20:00:00Z", core.board.card);
  await later.pass(HOUR_MS);
  expect(later.relay.begun).toEqual(["04-25T14:00"]);
});

test("waits for the clock, gives a new card ten minutes, and waits for an import", async () => {
  const { core, relay, importer, pass } = boot("1970-01-01T12:00:00Z");
  await pass(HOUR_MS);
  core.board.clock.setUnixMs(Date.parse("2026-04-20T20:00:00Z"));
  await pass(10 * MINUTE_MS);
  importer.isBusy = true;
  await pass(2 * MINUTE_MS);
  expect(relay.begun).toEqual([]);
  importer.isBusy = false;
  await pass(MINUTE_MS);
  expect(relay.begun).toEqual(["04-20T14:12"]);
});

test("tries a failed backup again less and less often, but a held one only the next day", async () => {
  const { core, relay, backups, pass } = boot("2026-04-20T09:59:00Z");
  relay.answer = () => 502;
  await pass(6 * HOUR_MS);
  expect(relay.begun.length).toBeGreaterThan(10);
  expect(relay.begun.length).toBeLessThan(16);
  expect(core.link.events.at(-1)).toEqual({ name: "backup-failed", data: { reason: "502" } });

  relay.answer = () => 428;
  await pass(HOUR_MS);
  relay.begun.length = 0;
  await pass(18 * HOUR_MS);
  expect(relay.begun).toEqual(["04-21T04:00"]);
  expect(backups.status()).toMatchObject({ held: true, last_sent_ago_s: -1 });
});

test("a link that breaks is told in a sentence with a cure", async () => {
  const { core, backups, pass } = boot("2026-04-20T08:00:00Z");
  core.link.call = () => Promise.reject(new Error("no progress"));
  backups.request(false);
  await Promise.all([pass(MINUTE_MS), backups.checkBucket()]);
  const sentence = "The link to the Worker broke (no progress). If that goes on, run the self-test.";
  expect([backups.status().last_error, backups.health.detail]).toEqual([sentence, sentence]);
});

test("lists what may be saved, gives way while it hashes, and sends the counters as of one moment", async () => {
  const card = new MemoryVolume({
    "/www/stale.html.gz": "old",
    ...Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`/www/many/${index}.txt`, "x"])),
    "/www/stale.html": "edited since",
    "/www/big.bin": Buffer.alloc(1_000_000),
    "/config.txt": "secret",
    "/data/periods.json": "before",
    "/a/b/c/d/e/f/g/h/i/j/deep.txt": "x",
    "/a/b/c/d/e/f/g/seven.html": "x",
    "/old.txt": "wifi_pass=an old one",
    "/router-config.png": "picture",
  });
  const { core, relay, backups, pass } = boot("2026-04-20T08:00:00Z", card);
  core.lifecycle.register({ flush: () => card.put("/data/visitors.json", "flushed") });
  const asked = ["/data/visitors.json", "/data/periods.json", "/config.txt", "/old.txt"];
  const calls = [];
  relay.answer = (call) => {
    calls.push(call);
    card.put("/data/periods.json", "after");
    if (call.name === "begin") return { next: "list", groups: ALL_GROUPS };
    return asked.length > 0 ? { next: "file", path: asked.shift(), from: 0 } : DONE;
  };
  backups.request(false);
  await pass(MINUTE_MS);

  const [, list, ...files] = calls;
  const paths = String(list.bytes)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)[0]);
  expect(paths.filter((path) => !path.includes("/many/")).sort()).toEqual([
    "/a/b/c/d/e/f/g/h/i/j/",
    "/a/b/c/d/e/f/g/seven.html",
    ...["periods.json", "site-id.txt", "visitors.json"].map((name) => `/data/${name}`),
    "/old.txt",
    "/router-config.png",
    "/www/big.bin",
    "/www/stale.html",
  ]);
  expect(paths).toHaveLength(49);
  expect(String(list.bytes)).toContain('["/old.txt",20,""]');
  expect(list.turns).toBeGreaterThan(4);
  expect(files.map(({ name, bytes }) => `${name} ${bytes}`)).toEqual([
    "file flushed",
    "file before",
    "gone ",
    "gone ",
  ]);
  expect(card.openHandles).toBe(0);
});

test("backs up a card that has no room for a single byte", async () => {
  const card = new MemoryVolume({ "/data/visitors.json": "counts" });
  const { relay, backups, pass } = boot("2026-04-20T08:00:00Z", card);
  card.full = true;
  const calls = [];
  relay.answer = (call) =>
    calls.push(call) === 1 ? { next: "file", path: "/data/visitors.json", from: 0 } : DONE;
  backups.request(false);
  await pass(HOUR_MS);
  expect(calls.map(({ name }) => name)).toEqual(["begin", "file"]);
  expect(String(calls[1].bytes)).toBe("counts");
  expect(backups.status()).toMatchObject({ last_error: "", last_sent_date: DONE.date });
});

test("does not finish a backup from two cards, nor carry the owner's word over to another", async () => {
  const { core, relay, backups, pass } = boot("2026-04-20T08:00:00Z");
  relay.answer = () => {
    core.mount();
    return { next: "list", groups: [0] };
  };
  backups.request(true);
  await pass(5 * MINUTE_MS);
  expect(relay.begun).toHaveLength(1);
  expect(backups.status()).toMatchObject({
    last_error: expect.stringContaining("pulled"),
    last_sent_date: "",
  });
});
