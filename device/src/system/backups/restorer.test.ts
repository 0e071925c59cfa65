import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { STORAGE_SENTENCES, StorageError } from "../../board.ts";
import { ask } from "../../testing/ask.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { Backups } from "./backups.ts";
import { backupAdminRoutes } from "./routes.ts";

const CARD = {
  "/config.txt": "mine",
  "/data/version.txt": "1\n",
  "/data/visitors.json": "fresh",
  "/data/visitors.json.bak": "fresh",
  "/data/guestbook/000/01.jsonl": "fresh",
  "/data/secrets/token": "secret",
  "/guestbook.csv": "another site's",
  "/www/index.html": "fresh",
  "/www/index.html.gz": "fresh",
  "/www/about.html": "fresh",
  "/www/about.html.gz": "fresh",
  "/www/newer.txt": "stays",
  "/www/clash/inside": "a folder where the snapshot has a file",
  "/logs/2026/2026-04-20.csv": "the longer log",
};
const SNAPSHOT = {
  "/data/version.txt": "1\n",
  "/data/visitors.json": "restored",
  "/data/guestbook/000/00.jsonl": "restored",
  "/www/about.html": "restored",
  "/www/about.html.gz": "restored",
  "/www/index.html": "restored",
  "/www/clash": "restored",
  "/www/photos/a.jpg": "restored".repeat(3),
  "/logs/2026/2026-04-19.csv": "restored",
  "/logs/2026/2026-04-20.csv": "shorter",
};
const RESTORED = {
  ...SNAPSHOT,
  ...Object.fromEntries(
    ["/config.txt", "/data/secrets/token", "/www/newer.txt", "/logs/2026/2026-04-20.csv"].map((path) => [
      path,
      CARD[path],
    ]),
  ),
};

const DISPLACED = ["/data/visitors.json", "/www/index.html", "/www/about.html.gz", "/www/clash/inside"];

function siteFiles(card) {
  const paths = card.filePaths().filter((path) => !/^\/(\.|before-restore|logs\/errors)/.test(path));
  return Object.fromEntries(paths.map((path) => [path, card.text(path)]));
}

/** Answers the calls of a restore as the relay does. */
async function serve(files, url) {
  const [, number, from] = /(\d+)\?from=(\d+)/.exec(url);
  const [path, text] = Object.entries(files)[number];
  const rest = Buffer.from(text).subarray(Number(from));
  const headers = {
    "x-path": encodeURIComponent(path),
    "x-size": String(text.length),
    "x-sha256": createHash("sha256").update(text).digest("hex"),
    "x-total": String(Object.keys(files).length),
  };
  return { status: 200, headers, readBody: async (sink) => sink(rest), close() {} };
}

/** `seen` gets the site's files at each mount that the features hear of. */
function boot(card, files = SNAPSHOT) {
  const core = createTestCore({ card });
  core.link.call = (_, url) => serve(files, url);
  const seen = [];
  core.storage.watch({ onMounted: () => seen.push(siteFiles(card)) });
  const backups = new Backups(core, { importer: { isBusy: false }, guestbook: { ready: async () => {} } });
  core.mount();
  const send = (url, options) => ask(core, [backupAdminRoutes(backups)], url, options);
  async function settle() {
    await core.board.clock.advance(1000);
    backups.restorer.onLinkBeat();
    await core.board.clock.advance(1000);
  }
  return { core, seen, send, settle, status: async () => (await send("/admin/restore-status")).json() };
}

test("a power cut at any change leaves the old site or the restored one, and no feature sees a mix", async () => {
  let untouched = 0;
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume(CARD),
    async (card) => {
      const chip = boot(card);
      await chip.send("/admin/restore", { form: { date: "2026-04-20" } });
      await chip.settle();
    },
    async (card) => {
      const chip = boot(card);
      await chip.settle();
      const { state } = await chip.status();
      if (state === "idle") untouched++;
      else expect(state).toBe("done");
      expect(siteFiles(card)).toEqual(state === "idle" ? CARD : RESTORED);
      for (const files of chip.seen) expect([CARD, RESTORED]).toContainEqual(files);
      for (const path of state === "done" ? DISPLACED : []) {
        expect(card.text(`/before-restore.bak${path}`)).toBe(CARD[path]);
      }
      expect(card.openHandles).toBe(0);
    },
  );
  expect(cuts).toBeGreaterThan(60);
  // Only a cut before the marker is on the card loses the request.
  expect(untouched).toBeLessThan(6);
});

test("uploaded files are restored the same way, under a hold, and then the chip restarts", async () => {
  const card = new MemoryVolume(CARD);
  const { core, send, settle, status } = boot(card);
  const upload = (path, body) => send(`/admin/restore/file?path=${encodeURIComponent(path)}`, { body });
  expect((await upload("/www/a", "")).status).toBe(409);
  await send("/admin/restore/begin", { body: "" });
  expect((await send("/admin/restore/apply", { body: "" })).status).toBe(400);
  for (const path of ["config.txt", "/www/../x", "/data/secrets/token", ""]) {
    expect((await upload(path, "no")).status).toBe(400);
  }
  for (const [path, text] of Object.entries(SNAPSHOT)) expect((await upload(path, text)).status).toBe(200);
  expect(siteFiles(card)).toEqual(CARD);

  await send("/admin/restore/apply", { body: "" });
  expect(core.storage.available).toBe(false);
  expect((await status()).state).toBe("applying");
  expect((await send("/admin/restore/cancel", { body: "" })).status).toBe(409);
  await settle();
  expect(siteFiles(card)).toEqual(RESTORED);
  expect(core.board.system.restarts).toBe(1);
});

test("a second restore keeps what the first one displaced, and the card's site id stays", async () => {
  const card = new MemoryVolume({ ...CARD, "/data/site-id.txt": "mine" });
  for (const path of ["", "/www/index.html", ""]) {
    const chip = boot(card, path ? { [path]: "one file" } : SNAPSHOT);
    await chip.send("/admin/restore", { form: { date: "2026-04-20-kept-1", path } });
    await chip.settle();
  }
  const pages = ["-1", "-2", ""].map((number) => card.text(`/before-restore${number}.bak/www/index.html`));
  expect(pages).toEqual(["fresh", "restored", "one file"]);
  expect(card.text("/before-restore-1.bak/data/guestbook/000/01.jsonl")).toBe("fresh");
  expect(card.text("/data/site-id.txt")).toBe("mine");
});

async function uploadSnapshot(card) {
  const chip = boot(card);
  await chip.send("/admin/restore/begin", { body: "" });
  for (const [path, body] of Object.entries(SNAPSHOT))
    await chip.send(`/admin/restore/file?path=${path}`, { body });
  return chip;
}

test("with room for few more folders, a restore is refused or says what it left, and loses no file", async () => {
  const outcomes = new Set();
  for (let room = 0; room < 10; room++) {
    const card = new MemoryVolume(CARD);
    const { core, send, settle, status } = await uploadSnapshot(card);
    // A folder that is removed gives its room back only before the files move, which is the worse case.
    const [make, remove] = [card.makeDirectory.bind(card), card.remove.bind(card)];
    let left = room;
    card.makeDirectory = (path) => {
      if (left === 0) throw new StorageError("full", path);
      make(path);
      left--;
    };
    card.remove = (path) => {
      if (path.includes("/spare")) left++;
      remove(path);
    };
    const answer = await send("/admin/restore/apply", { body: "" });
    await settle();
    const { state, error } = await status();
    outcomes.add(answer.status === 200 ? `${state} ${error.replace(/\/\S+/, "")}` : answer.text);
    expect(core.storage.available).toBe(true);
    for (const [path, text] of Object.entries(CARD)) {
      const copies = [path, `/before-restore.bak${path}`].filter((at) => card.filePaths().includes(at));
      expect(
        copies.map((at) => card.text(at)),
        path,
      ).toContain(text);
    }
  }
  expect([...outcomes]).toEqual([
    STORAGE_SENTENCES.full,
    `failed Some files, such as  stay as they were. ${STORAGE_SENTENCES.full}`,
    "done ",
  ]);
});

test("a cancel while a file is arriving refuses that file, and clears the others away", async () => {
  const card = new MemoryVolume(CARD);
  const { send } = boot(card);
  await send("/admin/restore/begin", { body: "" });
  await send("/admin/restore/file?path=/www/a", { body: "first" });
  const readBody = () => send("/admin/restore/cancel", { body: "" });
  expect((await send("/admin/restore/file?path=/www/b", { body: "", readBody })).status).toBe(409);
  expect(card.stat("/.restore")).toBeUndefined();
});

test("a HelloESP snapshot leaves chipsite's data, and makes the imports start again", async () => {
  const progress = {
    "/data/moved-in.json": "{}",
    "/data/guestbook/import.json.bak": "{}",
    "/visitors.bak": "9",
  };
  const card = new MemoryVolume({ ...CARD, ...progress });
  const old = { "/visitors.txt": "77", "/guestbook.csv": "rows" };
  const chip = boot(card, old);
  await chip.send("/admin/restore", { form: { date: "2026-04-20" } });
  await chip.settle();
  expect(siteFiles(card)).toEqual({ ...CARD, ...old });
});

test.each([
  ["a path that it may not write", { "/www/a": "a", "/CONFIG.TXT": "theirs" }, "may not write /CONFIG.TXT"],
  ["a newer card format", { "/www/a": "a", "/data/version.txt": "2\n" }, "Update the firmware"],
])("the chip itself refuses %s, and changes nothing", async (_, files, reason) => {
  const card = new MemoryVolume(CARD);
  const chip = boot(card, files);
  await chip.send("/admin/restore", { form: { date: "2026-04-20" } });
  await chip.settle();
  expect(await chip.status()).toMatchObject({ state: "failed", error: expect.stringContaining(reason) });
  expect(siteFiles(card)).toEqual(CARD);
  expect(card.stat("/.restore/files")).toBeUndefined();
});

test("a card that fills up ends the restore, and a cancelled one does not go on", async () => {
  const card = new MemoryVolume(CARD);
  const chip = boot(card);
  chip.core.link.call = () => Promise.reject(new Error("the link dropped"));
  await chip.send("/admin/restore", { form: { date: "2026-04-20" } });
  expect(await chip.status()).toMatchObject({
    state: "fetching",
    error: expect.stringContaining("(the link dropped). If that goes on"),
  });
  expect((await chip.send("/admin/backup-now", { body: "" })).status).toBe(409);
  await chip.send("/admin/restore/cancel", { body: "" });
  expect((await boot(card.clone()).status()).state).toBe("idle");

  chip.core.link.call = (_, url) => {
    card.full = true;
    return serve(SNAPSHOT, url);
  };
  await chip.send("/admin/restore", { form: { date: "2026-04-20" } });
  await chip.settle();
  expect(await chip.status()).toMatchObject({ state: "failed", error: expect.stringContaining("full") });
  expect(siteFiles(card)).toEqual(CARD);
});
