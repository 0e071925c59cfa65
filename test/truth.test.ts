import { rmSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { chipsite, siteFor } from "./cli/support/run.ts";
import { startSystem } from "./support/system.ts";

const NAMES = ["index", "kept", "deleted", "unplugged", "owed"];
let system;

beforeAll(async () => {
  const files = Object.fromEntries(NAMES.map((name) => [`/www/${name}.html`, `the ${name} page`]));
  system = await startSystem({
    hasStaticAssets: true,
    files: { ...files, "/www/assets/cv-20261224.pdf": "first" },
  });
});
beforeEach(async () => {
  system.set({ power: true, wifi: true, unplugged: [] });
  await system.waitForLink();
  await expect.poll(() => shown("/missing")).toBe(404);
});
afterAll(() => system?.stop());

const post = (path, fields) => system.admin(path, { method: "POST", body: new URLSearchParams(fields) });

async function shown(path) {
  const response = await system.visit(path);
  const text = await response.text();
  return response.ok ? text : response.status;
}

async function remove(path) {
  expect((await post("/admin/delete", { path })).status).toBe(200);
}

async function cut(settings) {
  system.set(settings);
  await system.waitForLink(false);
}

test("a deleted page and entry do not come back when the power goes, and other pages stay", async () => {
  await system.visit("/guestbook/submit", {
    method: "POST",
    body: new URLSearchParams({ name: "Eve", message: "Regret" }),
  });
  const [{ id }] = (await (await system.admin("/guestbook/pending")).json()).entries;
  await post("/guestbook/moderate", { id, status: "1" });
  const feeds = ["/guestbook/entries", "/guestbook.rss"];
  for (const path of feeds) await expect.poll(() => shown(path)).toContain("Regret");
  for (const path of ["/", "/deleted", "/DELETED.html"]) expect(await shown(path)).toContain("page");
  await remove("/www/deleted.html");
  await post("/guestbook/moderate", { id, status: "3" });
  await shown("/missing");
  await cut({ power: false });
  for (const path of feeds) expect(String(await shown(path))).not.toContain("Regret");
  expect([await shown("/"), await shown("/deleted"), await shown("/DELETED.html")]).toEqual([
    "the index page",
    503,
    503,
  ]);
});

test("nor does one that went with the card in a computer", async () => {
  expect(await shown("/unplugged")).toContain("page");
  await cut({ power: false });
  rmSync(system.cardPath("/www/unplugged.html"));
  await system.powerCycle();
  await shown("/missing");
  await cut({ power: false });
  expect(await shown("/unplugged")).toBe(503);
});

test("nor one that went while the link was down, though the chip then starts without its card", async () => {
  expect(await shown("/owed")).toContain("page");
  system.set({ linkSilent: true });
  await remove("/www/owed.html");
  system.set({ power: false });
  system.set({ linkSilent: false, unplugged: ["card"] });
  await system.powerCycle();
  await shown("/missing");
  expect(await shown("/owed")).toBe(503);
});

test("a thing that is made private leaves the edge's stats at once", async () => {
  const declare = (isPublic) => {
    const things = [{ id: "mood", kind: "setting", type: "text", default: "wistful", public: isPublic }];
    return system.admin("/_upload?path=/things.json", { method: "POST", body: JSON.stringify({ things }) });
  };
  await declare(true);
  await expect.poll(() => shown("/stats")).toContain("wistful");
  await declare(false);
  await system.admin("/admin/things");
  // Two round trips: the withdrawal is recorded, and then the stats follow.
  for (let trip = 0; trip < 2; trip++) await shown("/missing");
  await cut({ power: false });
  expect(await shown("/stats")).not.toContain("wistful");
});

test("a standard page is whole with the static assets", async () => {
  const page = await shown("/history");
  await cut({ power: false });
  expect(await (await system.visit("/history", { headers: { accept: "text/html" } })).text()).toBe(page);
  expect(page).toContain("<script");
});

test("a pulled card leaves the last good copies", async () => {
  const paths = ["/", "/kept"];
  const before = await Promise.all(paths.map(shown));
  system.set({ unplugged: ["card"] });
  await system.powerCycle();
  expect(await shown("/missing")).toBe(503);
  expect(await Promise.all(paths.map(shown))).toEqual(before);
});

test("a file with a date in its name is replaced at once, and then gone", async () => {
  const path = "/assets/cv-20261224.pdf";
  expect(await shown(path)).toBe("first");
  await system.admin(`/_upload?path=/www${path}`, { method: "POST", body: "second" });
  await shown("/missing");
  expect(await shown(path)).toBe("second");
  await remove(`/www${path}`);
  await shown("/missing");
  expect(await shown(path)).toBe(404);
});

test("chipsite purge works while the chip is off, and says what it cannot reach", async () => {
  await shown("/kept");
  await cut({ power: false });
  const purge = (lines = "") =>
    chipsite("purge", "--dir", siteFor(system, `worker_url=${system.urls.site}\n${lines}`));
  expect(await purge(`worker_key=${"0".repeat(64)}`)).toMatchObject({ code: 1 });
  expect(await shown("/kept")).toBe("the kept page");
  expect(await purge()).toMatchObject({ code: 0, out: expect.stringContaining("cannot reach") });
  expect(await shown("/kept")).toBe(503);
});
