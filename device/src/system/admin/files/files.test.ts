import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { cutPowerAtEveryChange, MemoryVolume } from "../../../testing/memory-volume.ts";
import { bootOn } from "../testing/card.ts";

test("lists a folder under HelloESP's keys, with hashes on request", async () => {
  const big = Buffer.alloc(300_000, "abc");
  const { card, get, send } = bootOn({ "/www/a": big, "/www/a.gz": "", "/www/sub/b": "b" });
  expect((await get("files", "/www/")).json()).toMatchObject([
    { name: "sub", dir: true },
    { name: "a.gz", size: 0, gz: true, paired: true },
    { name: "a", size: 300_000, dir: false, gz: false, paired: true },
  ]);
  const sha256 = createHash("sha256").update(big).digest("hex");
  const hashed = await send("/admin/files?path=/www&sha256=1");
  expect(hashed.json().at(-1).sha256).toBe(sha256);
  expect(hashed.turns).toBeGreaterThan(50);
  const tree = (await send("/admin/backup/list?path=/www&sha256=1")).json();
  expect(tree.map(({ path }) => path).sort()).toEqual(["/www/a", "/www/a.gz", "/www/sub/b"]);
  expect(tree).toContainEqual(expect.objectContaining({ path: "/www/a", sha256 }));
  expect((await get("files", "/none")).status).toBe(404);
  expect((await get("files", "/www/a")).status).toBe(400);
  expect(card.openHandles).toBe(0);
});

test("a backup's list skips clutter, and names what it cannot reach", async () => {
  const deep = "/www/1/2/3/4/5/6/7/8/9/10";
  const { get } = bootOn({ "/.Trashes/x": "", "/data/a.json.bak": "", "/www/a.bak": "", [`${deep}/x`]: "" });
  const listed = (await get("backup/list", "/")).json();
  expect(listed.map(({ path }) => path).sort()).toEqual(["/config.txt", deep, "/www/a.bak"]);
  expect(listed.find(({ path }) => path === deep).skipped).toContain("levels");
});

test("a download is an attachment that can run nothing", async () => {
  const { headers, text } = await bootOn({ "/www/ü's.html": "<script>" }).get("download", "/www/ü's.html");
  expect(text).toBe("<script>");
  expect(headers).toMatchObject({
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename="_'s.html"; filename*=UTF-8''%C3%BC%27s.html`,
    "content-security-policy": "sandbox; default-src 'none'",
  });
});

test("makes, renames and deletes, with a page's .gz", async () => {
  const { card, post } = bootOn({
    "/www/a": "a",
    "/www/a.gz": "",
    "/www/c": "",
    "/www/c.gz": "",
    "/www/d/b.gz": "",
  });
  expect((await post("mkdir", { path: "/www/e/f" })).status).toBe(200);
  expect((await post("mkdir", { path: "/www/E" })).status).toBe(409);
  expect((await post("rename", { path: "/www/a", to: "/www/c" })).status).toBe(409);
  expect((await post("rename", { path: "/www/e", to: "/www/E/f/g" })).status).toBe(400);
  expect((await post("rename", { path: "/www/a", to: "/www/d/b" })).text).toMatch(
    "/www/d/b.gz already exists.",
  );
  expect((await post("rename", { path: "/www/a", to: "/www/d/a" })).status).toBe(200);
  expect((await post("delete", { path: "/www/c" })).status).toBe(200);
  expect((await post("delete", { path: "/www/c" })).status).toBe(404);
  expect(card.filePaths()).toEqual(["/www/d/a", "/www/d/b.gz"]);
  expect(card.stat("/www/e/f").isDirectory).toBe(true);
});

test.each([
  ["/www/me.html", "/www/Me.html", ["/www/Me.html", "/www/me.html.gz", "/www/pics/a"]],
  ["/www/pics", "/www/Pics", ["/www/Pics/a", "/www/me.html", "/www/me.html.gz"]],
])("renames %s to %s, and a power cut loses nothing", async (path, to, renamed) => {
  const files = { "/www/me.html": "me", "/www/me.html.gz": "packed", "/www/pics/a": "a" };
  const { card, post } = bootOn(files);
  expect((await post("rename", { path, to })).status).toBe(200);
  expect(card.filePaths()).toEqual(renamed);
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume(files),
    (cut) => bootOn(cut).post("rename", { path, to }),
    (cut) =>
      expect(Object.keys(files).map((name) => bootOn(cut).card.text(name))).toEqual(Object.values(files)),
  );
  expect(cuts).toBeGreaterThan(3);
});

test("deleting a folder gives way as it goes", async () => {
  const many = Array.from({ length: 100 }, (_, index) => [`/old/${index % 3}/${index}`, "x"]);
  const { card, core, post } = bootOn({ ...Object.fromEntries(many), "/older": "stays" });
  const pause = core.timers.pause.bind(core.timers);
  const changesAtPauses = [card.changes];
  core.timers.pause = (delayMs) => changesAtPauses.push(card.changes) && pause(delayMs);
  expect((await post("delete", { path: "/old" })).status).toBe(200);
  expect(card.filePaths()).toEqual(["/older"]);
  const steps = [...changesAtPauses, card.changes].map((count, at, all) => count - (all[at - 1] ?? count));
  expect(Math.max(...steps)).toBeLessThan(5);
});

test("without a card, each route says so", async () => {
  const { core, get, post, put } = bootOn({ "/a": "" });
  core.storage.lost();
  const answers = [get("files", "/"), get("download", "/a"), post("delete", { path: "/a" }), put("/a", "")];
  for (const answer of answers) expect((await answer).status).toBe(503);
});
