import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { HttpError } from "../../../../common/errors.ts";
import { cutPowerAtEveryChange, MemoryVolume } from "../../../testing/memory-volume.ts";
import { bootOn } from "../testing/card.ts";
import { multipart } from "../testing/owner.ts";
import { MAX_UPLOADS } from "./card-files.ts";

const OLD = { "/www/a.html": "old", "/www/a.html.bak": "mine", "/www/a.html.gz": "old packed" };
const NEW = "new ".repeat(400);

function contentsOf(card) {
  const paths = card.filePaths().filter((path) => !path.startsWith("/logs/"));
  return Object.fromEntries(paths.map((path) => [path, card.text(path)]));
}

test("takes HelloESP's form with the folder in the query, before the file or after it", async () => {
  const { card, send } = bootOn();
  await send("/_upload?path=/www", await multipart(["file", "1", "a"]));
  await send("/_upload", await multipart(["path", "/www/"], ["data", "2", "b"]));
  await send("/_upload", await multipart(["file", "3", "c"], ["path", "/www/new"]));
  await send("/_upload", await multipart(["file", "", "d"]));
  expect(contentsOf(card)).toEqual({ "/www/a": "1", "/www/b": "2", "/www/new/c": "3", "/d": "" });
});

test("a raw body sent to a folder's path needs a name, and does not become a file in the folder's place", async () => {
  const { card, put } = bootOn();
  expect((await put("/www/new/", "1")).status).toBe(400);
  expect((await put("/www/new/", "2", "&name=a")).status).toBe(200);
  expect(contentsOf(card)).toEqual({ "/www/new/a": "2" });
});

test("replaces a page, drops its .gz, and tells the edge and the features", async () => {
  const { card, core, files, put } = bootOn(OLD);
  const heard = [];
  files.watch({ onFileChanged: (path) => heard.push([path, card.text(path)]) });
  core.link.changes.length = 0;
  expect((await put("/www/a.html", NEW)).status).toBe(200);
  expect(contentsOf(card)).toEqual({ "/www/a.html": NEW, "/www/a.html.bak": "mine" });
  expect(core.link.changes).toEqual(["/"]);
  expect(heard).toEqual([["/www/a.html", NEW]]);
});

test.each(["../x", "..", "a/b", "..\\x", "x.", "x ", "a:b", "", "x".repeat(300)])(
  "refuses the name %j",
  async (name) => {
    const { card, send } = bootOn();
    const body = `--e\r\nContent-Disposition: form-data; name="f"; filename="${name}"\r\n\r\nx\r\n--e--`;
    const headers = { "content-type": "multipart/form-data; boundary=e" };
    expect((await send("/_upload?path=/www", { body, headers })).status).toBe(400);
    expect(card.filePaths()).toEqual([]);
  },
);

test("every refusal and failure leaves the old files, no draft and no open file", async () => {
  const { card, put, send } = bootOn(OLD);
  const sha256 = createHash("sha256").update(NEW).digest("hex");
  const failing = (meanwhile) => ({
    body: "",
    async readBody(sink) {
      sink(Buffer.from("half"));
      meanwhile();
      sink(Buffer.from("rest"));
    },
  });
  const leave = () => {
    throw new HttpError(400, "gone");
  };
  expect((await put("/www/a.html", NEW, "&overwrite=0")).status).toBe(409);
  expect((await put("/www/a.html", "other", `&sha256=${sha256}`)).status).toBe(400);
  expect((await put("/www", NEW)).status).toBe(409);
  expect((await put("/www/a.html/b/c", NEW)).status).toBe(409);
  expect((await put("/www/../x", NEW)).status).toBe(400);
  expect((await send("/_upload?path=/www/a.html", failing(leave))).status).toBe(400);
  const tooLarge = { body: "", headers: { "content-length": String(2 ** 31) } };
  expect((await send("/_upload?path=/www/a.html", tooLarge)).status).toBe(507);
  const filling = failing(() => Object.assign(card, { full: true }));
  expect((await send("/_upload?path=/www/a.html", filling)).status).toBe(507);
  card.full = false;
  expect(contentsOf(card)).toEqual(OLD);
  expect(card.openHandles).toBe(0);
  expect((await put("/www/a.html", NEW, `&sha256=${sha256}`)).status).toBe(200);
});

test.each([OLD, { "/www/a.html.gz": "only packed" }])("a power cut leaves old or new: %j", async (old) => {
  const { "/www/a.html.gz": _stale, ...replaced } = { ...old, "/www/a.html": NEW };
  const cuts = await cutPowerAtEveryChange(
    new MemoryVolume(old),
    (card) => bootOn(card).put("/www/a.html", NEW),
    // The recovery is cut too.
    (afterCut, { result }) =>
      cutPowerAtEveryChange(afterCut, bootOn, (card) => {
        bootOn(card);
        expect(result.status === 200 ? [replaced] : [old, replaced]).toContainEqual(contentsOf(card));
      }),
  );
  expect(cuts).toBeGreaterThan(8);
});

test("where no times are kept, a file is replaced at once, and has no ETag to outlive it", async () => {
  const { card, put, send } = bootOn();
  const stat = card.stat.bind(card);
  card.stat = (path) => stat(path) && { ...stat(path), modified: 0 };
  // The clock stands still, so an upload that waited for a new time would never end.
  for (const content of ["1", "2"]) expect((await put("/www/a", content)).status).toBe(200);
  const { status, headers } = await send("/a");
  expect([status, headers.etag, card.text("/www/a")]).toEqual([200, undefined, "2"]);
});

test("a file of the same size gets a new ETag within FAT's two seconds, however it takes the name", async () => {
  const { card, core, put, post, send } = bootOn();
  const { clock } = core.board;
  const stat = card.stat.bind(card);
  const times = [];
  card.stat = (path) => {
    const info = stat(path);
    if (info) times[info.modified] ??= 2 * Math.floor(clock.unixMs() / 2000);
    return info && { ...info, modified: times[info.modified] };
  };
  const etags = new Set();
  const settle = async (pending) => {
    let isDone = false;
    pending.then(() => (isDone = true));
    for (await clock.advance(0); !isDone; await clock.advance(0))
      await new Promise(setImmediate).then(() => clock.advance(50));
    etags.add((await send("/a")).headers.etag);
  };
  await put("/www/b", "4");
  await settle(put("/www/a", "1"));
  await settle(put("/www/a", "2"));
  await post("delete", { path: "/www/a" });
  await settle(put("/www/a", "3"));
  await post("delete", { path: "/www/a" });
  await settle(post("rename", { path: "/www/b", to: "/www/a" }));
  expect(etags.size).toBe(4);
  expect(card.text("/www/a")).toBe("4");
});

test("uploads at the same time do not mix, and one too many is told to wait", async () => {
  const { card, put, send } = bootOn();
  const gate = Promise.withResolvers();
  const slow = (digit) =>
    send("/_upload?path=/x", {
      body: "",
      async readBody(sink) {
        sink(Buffer.from(digit));
        await gate.promise;
        sink(Buffer.from(digit));
      },
    });
  const uploads = Array.from({ length: MAX_UPLOADS }, (_, index) => slow(String(index)));
  expect((await put("/y", "y")).status).toBe(503);
  gate.resolve();
  expect((await Promise.all(uploads)).map(({ status }) => status)).toEqual([200, 200, 200]);
  expect(contentsOf(card)).toEqual({ "/x": "22" });
});
