import { env } from "cloudflare:workers";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { decodeUtf8 } from "#shared/text";
import { DAY_MS, HOUR_MS } from "../../common/time.ts";
import { COPIES_PER_ALARM } from "./publisher.ts";
import { folderOf, keysBelow, sha256, textAt, withRig } from "./testing/rig.ts";
import { MAX_MAILED_BYTES } from "./to-mail.ts";

const CARD = {
  "/data/visitors.json": "7",
  "/data/guestbook/000/00.jsonl": "an entry",
  "/www/index.html": "home",
  "/www/about.html": "about",
};
const latestDate = async () => JSON.parse(await textAt("state/latest.json")).date;
const kinds = (rig) => rig.alerts.map(({ kind }) => kind);

async function putHelloEspSnapshot(date, card) {
  const files = [];
  for (const [path, text] of Object.entries(card)) {
    await env.BACKUP.put(`state/${date}${path}`, text);
    files.push({ path: path.slice(1), size: text.length, sha256: await sha256(text) });
  }
  await env.BACKUP.put(
    `state/${date}/_manifest.json`,
    JSON.stringify({ schema: "helloesp-backup/2", files }),
  );
}

test("copies unchanged files in bounded batches through evictions, and commits last", () =>
  withRig(async (rig) => {
    const many = Array.from({ length: COPIES_PER_ALARM + 30 }, (_, index) => [
      `/www/${index}`,
      `file ${index}`,
    ]);
    const card = { ...CARD, ...Object.fromEntries(many) };
    await rig.backUp("2026-04-20", card);
    card["/data/visitors.json"] = "8";
    expect(await rig.send("2026-04-21", card)).toMatchObject({ listed: 1, sent: ["/data/visitors.json"] });
    await rig.publish(1);
    expect(await latestDate()).toBe("2026-04-20");
    await rig.publish();
    expect(await folderOf("2026-04-21")).toEqual(card);
    expect(rig.written.at(-1)).toBe("state/latest.json");
    expect(rig.mostSubrequests).toBe(2 * COPIES_PER_ALARM + 1);
  }));

test("notices a change of the same size and a deletion, and takes a file that goes meanwhile", () =>
  withRig(async (rig) => {
    await rig.backUp("2026-04-20", CARD);
    const { "/www/about.html": _, ...card } = { ...CARD, "/www/index.html": "HOME" };
    const alter = (path, bytes) => path !== "/www/brief.txt" && bytes;
    await rig.backUp("2026-04-21", { ...card, "/www/brief.txt": "x" }, { alter });
    expect(await folderOf("2026-04-21")).toEqual(card);
    expect(await folderOf("2026-04-20")).toEqual(CARD);
  }));

test("asks again for a file that does not match its hash, and gives up on one that never does", () =>
  withRig(async (rig) => {
    let spoiled = 0;
    const spoil = (times) => (path, bytes) =>
      path === "/www/index.html" && spoiled++ < times ? bytes.map((byte) => byte ^ 1) : bytes;
    expect(await rig.backUp("2026-04-20", CARD, { alter: spoil(2) })).toMatchObject({ next: "done" });
    const card = { ...CARD, "/data/visitors.json": "8", "/www/index.html": "new" };
    expect((await rig.backUp("2026-04-20", card, { alter: spoil(99) })).reason).toContain("/www/index.html");
    expect(await folderOf("2026-04-20")).toEqual(CARD);
    expect((await rig.backUp("2026-04-20", card)).sent).toEqual(["/www/index.html"]);
    expect(await folderOf("2026-04-20")).toEqual(card);
  }));

test("after an eviction in mid-run, the files that had arrived are not sent again", () =>
  withRig(async (rig) => {
    const alter = (path, bytes) => {
      if (path === "/www/index.html") rig.evict();
      return bytes;
    };
    expect(await rig.backUp("2026-04-20", CARD, { alter })).toMatchObject({ status: 409 });
    expect(await (await rig.services.request("/backups/snapshots")).json()).toEqual({ snapshots: [] });
    expect((await rig.backUp("2026-04-20", CARD)).sent).toEqual(["/www/index.html", "/www/about.html"]);
  }));

test("finishes replacing a day's snapshot however long R2 fails, and lets nobody read it meanwhile", () =>
  withRig(async (rig) => {
    await rig.backUp("2026-04-20", CARD);
    const card = { ...CARD, "/www/index.html": "new", "/www/about.html": "new" };
    await rig.send("2026-04-20", card);
    rig.failsToPut = (key) => key.endsWith("about.html");
    await rig.publish(8);
    expect(kinds(rig)).toEqual(["backup-failed"]);
    expect((await rig.services.request("/backups/snapshots/2026-04-20/0")).status).toBe(503);
    expect(await rig.send("2026-04-21", card)).toMatchObject({ status: 503 });
    rig.failsToPut = () => false;
    await rig.publish();
    expect(await folderOf("2026-04-20")).toEqual(card);
  }));

test("builds on HelloESP's snapshot, but never copies an object that has rotted", () =>
  withRig(async (rig) => {
    const card = { "/visitors.txt": "77", "/index.html": "home" };
    await putHelloEspSnapshot("2026-04-19", card);
    await env.BACKUP.put("state/2026-04-19/index.html", "rot!");
    expect(await rig.backUp("2026-04-20", CARD)).toMatchObject({ status: 428 });
    expect(await rig.backUp("2026-04-20", card)).toMatchObject({ status: 502, sent: [] });
    expect(await rig.backUp("2026-04-20", card)).toMatchObject({ next: "done", sent: ["/index.html"] });
    expect(await folderOf("2026-04-20")).toEqual(card);
  }));

test("mirrors each byte of a log once, outside the snapshots, and never shortens one", () =>
  withRig(async (rig) => {
    const path = "/logs/2026/2026-04-20.csv";
    const sentWith = async (date, log) => (await rig.backUp(date, { ...CARD, [path]: log })).sent.at(-1);
    expect(await sentWith("2026-04-20", "a\n")).toBe(path);
    expect(await sentWith("2026-04-21", "a\nb\n")).toBe(`${path}+2`);
    expect(await sentWith("2026-04-22", "a\nb\n")).toBeUndefined();
    expect(await sentWith("2026-04-23", "c\n")).toBeUndefined();
    expect(await textAt(path.slice(1))).toBe("a\nb\n");
    expect(await sentWith("2026-04-24", "c\nd\ne\n")).toBe(path);
    expect(await textAt(`replaced-${path.slice(1)}.4`)).toBe("a\nb\n");
    expect(await folderOf("2026-04-24")).toEqual(CARD);
    expect(JSON.parse(await textAt("state/index.json")).logs).toEqual([
      { path: path.slice(1), size: 6, sha256: await sha256("c\nd\ne\n") },
    ]);
  }));

test("prunes only snapshots, keeps one for a month whose 1st was missed, and none go for a blank card", () =>
  withRig(async (rig) => {
    const others = [
      "state/chronicle/2026/a.json",
      "state/do-snapshot/2026-03-05.json",
      "state/2026-02-30/a",
      "notes",
    ];
    for (const key of [...others, "state/2026-03-01/unfinished", "state/2026-03-05/unfinished"]) {
      await env.BACKUP.put(key, "");
    }
    const days = [
      "03-03",
      "03-04",
      "03-29",
      "04-05",
      "04-12",
      "04-14",
      "04-15",
      "04-16",
      "04-17",
      "04-18",
      "04-19",
    ];
    for (const day of days) await putHelloEspSnapshot(`2026-${day}`, { "/a": day });
    await rig.backUp("2026-04-20", CARD);
    const dates = [...days.filter((day) => day !== "03-04"), "04-20"].map((day) => `2026-${day}`).reverse();
    expect(JSON.parse(await textAt("state/index.json")).snapshots.map(({ date }) => date)).toEqual(dates);
    const keys = await keysBelow("");
    expect(keys).toEqual(expect.arrayContaining([...others, "state/2026-03-03/a"]));
    expect(keys.filter((key) => /^state\/2026-03-0[45]/.test(key))).toEqual([]);

    const { "/data/guestbook/000/00.jsonl": _, ...emptied } = CARD;
    for (let day = 21; day < 30; day++) {
      const [card, site] = day % 2 ? [CARD, "another"] : [emptied, "a"];
      expect(await rig.backUp(`2026-04-${day}`, card, { site })).toMatchObject({ status: 428 });
    }
    expect(await keysBelow("")).toEqual(keys);
    expect(kinds(rig)).toEqual(["backup-held"]);
    await rig.backUp("2026-04-30", emptied, { site: "another", force: true });
    expect(await latestDate()).toBe("2026-04-30");
  }));

test.each(["2026-04-20", "2026-04-21"])(
  "a blank card that is backed up anyway on %s leaves the good snapshot for good",
  (date) =>
    withRig(async (rig) => {
      await rig.backUp("2026-04-19", CARD);
      const good = { ...CARD, "/www/new.html": "only here" };
      await rig.backUp("2026-04-20", good);
      const blank = { "/data/visitors.json": "0" };
      await rig.send(date, blank, { site: "b", force: true });
      rig.failsToPut = (key) => key.endsWith("kept-1/www/new.html");
      await rig.publish(2);
      expect(await folderOf("2026-04-20")).toEqual(good);
      rig.failsToPut = () => false;
      await rig.publish();
      expect(await folderOf(date)).toEqual(blank);
      for (const day of ["04-26", "05-03", "05-10", "05-17", "05-24", "05-25", "05-26"]) {
        await rig.backUp(`2026-${day}`, blank, { site: "b" });
      }
      expect([await folderOf("2026-04-20"), await folderOf("2026-04-20-kept-1")]).toEqual([{}, good]);
      const file = await rig.services.request("/backups/snapshots/2026-04-20-kept-1/0?only=/www/new.html");
      expect(await file.text()).toBe("only here");
    }),
);

test("a day's second backup sets the first aside if it lacks a file of it, for as long as that day stays", () =>
  withRig(async (rig) => {
    const names = async () => JSON.parse(await textAt("state/index.json")).snapshots.map(({ date }) => date);
    await rig.backUp("2026-04-19", CARD);
    const first = { ...CARD, "/www/new.html": "only here" };
    for (const card of [CARD, first, CARD]) await rig.backUp("2026-04-20", card);
    expect(await names()).toEqual(["2026-04-20", "2026-04-20-earlier-1", "2026-04-19"]);
    expect(await folderOf("2026-04-20-earlier-1")).toEqual(first);
    for (let day = 21; day < 28; day++) await rig.backUp(`2026-04-${day}`, CARD);
    expect(await keysBelow("state/2026-04-20")).toEqual([]);
  }));

test.each([
  ["a page has changed", { "/www/index.html": "HOME" }, CARD],
  ["the chip's data has shrunk", { "/data/guestbook/000/00.jsonl": "entry" }, CARD],
  ["only counters have moved on", { "/data/visitors.json": "8" }, {}],
])("a day's second backup keeps the first only if it has the one copy: %s", (_, changes, kept) =>
  withRig(async (rig) => {
    for (const card of [CARD, { ...CARD, ...changes }]) await rig.backUp("2026-04-20", card);
    expect(await folderOf("2026-04-20-earlier-1")).toEqual(kept);
  }),
);

test("tells the owner once of a file that backups leave out", () =>
  withRig(async (rig) => {
    for (const date of ["2026-04-20", "2026-04-21"]) await rig.backUp(date, { ...CARD, "/www/what?": "x" });
    expect(rig.alerts).toMatchObject([
      { kind: "backup-incomplete", text: expect.stringContaining("Left out www/what?: its name") },
    ]);
  }));

test("mails a failure once an hour, and an overdue backup after 48 hours and then daily", () =>
  withRig(async (rig) => {
    rig.backups.onLinkUp();
    await rig.alarm(DAY_MS);
    await rig.backUp("2026-04-20", CARD);
    for (let count = 0; count < 4; count++) {
      rig.backups.onLinkEvent("backup-failed", { reason: "the card\r\nwas pulled" });
      await rig.alarm(HOUR_MS / 2);
    }
    await rig.alarm(45 * HOUR_MS);
    expect(kinds(rig)).toEqual(["backup-failed", "backup-failed"]);
    expect(rig.alerts[0].text).toContain("the card was pulled");
    for (const hours of [1, 23, 1]) await rig.alarm(hours * HOUR_MS);
    expect(kinds(rig).slice(2)).toEqual(["backup-overdue", "backup-overdue"]);
  }));

test("refuses malformed calls, and lists a forbidden path as skipped without asking for it", () =>
  withRig(async (rig) => {
    expect(await rig.send("2026-02-30", CARD)).toMatchObject({ status: 400 });
    expect(await rig.post("begin?date=2026-04-20&at=now&site=a", "short")).toMatchObject({ status: 400 });
    for (const list of ["nonsense\n", '["/a",-1,""]\n', "x".repeat(5000)]) {
      await rig.post("begin?date=2026-04-20&at=now&site=a", new Uint8Array(384));
      expect(await rig.post("list", list)).toMatchObject({ status: 400 });
    }
    expect((await rig.backUp("2026-04-20", { "/a": "a", "/../latest.json": "x" })).sent).toEqual(["/a"]);
    expect(JSON.parse(await textAt("state/latest.json"))).toMatchObject({
      files: 2,
      included: 1,
      skipped: 1,
    });
  }));

test("without a bucket, mails a zip that puts data first and names what did not fit", () =>
  withRig(
    async (rig) => {
      const large = new Uint8Array(MAX_MAILED_BYTES * 0.6);
      const card = { ...CARD, "/www/film.mp4": large.subarray(1), "/data/large.jsonl": large };
      expect(await rig.backUp("2026-04-20", card)).toMatchObject({ next: "done", to: "mail", files: 5 });
      const [{ text, attachment }] = rig.alerts;
      const zip = unzipSync(attachment.bytes);
      expect(decodeUtf8(zip["www/index.html"])).toBe("home");
      expect(zip["data/large.jsonl"].length).toBe(large.length);
      const { files } = JSON.parse(decodeUtf8(zip["_manifest.json"]));
      expect(files.filter(({ skipped }) => skipped)).toMatchObject([
        { path: "www/film.mp4", skipped: "bundle_full" },
      ]);
      expect(text).toContain("Left out www/film.mp4: the mail had no room for it.");
      expect(await rig.post("healthcheck")).toMatchObject({ status: 501 });
    },
    { hasBucket: false },
  ));

test("with neither bucket nor mail, says so and expects no backup", () =>
  withRig(
    async (rig) => {
      rig.backups.onLinkUp();
      expect(await rig.backUp("2026-04-20", CARD)).toMatchObject({ status: 501 });
      await rig.alarm(3 * DAY_MS);
      expect(rig.alerts).toEqual([]);
    },
    { hasBucket: false, canMail: false },
  ));
