import { expect, test, vi } from "vitest";
import { HOUR_MS } from "../../common/time.ts";
import { advance } from "../../testing/clock.ts";
import { dial, linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, inRelay, noise, statusOf, textOf, visit } from "../../testing/site.ts";
import { WRITES_PER_HOUR, WRITES_PER_KEY } from "./allowance.ts";
import { RECHECK_PAUSE_MS } from "./copies.ts";
import { CopyStore } from "./copy-store.ts";
import { MAX_STORED_COPIES, PART_BYTES } from "./copy-table.ts";

const BROWSER = { accept: "text/html" };
const TYPES = { js: "text/javascript", css: "text/css" };

/** A chip that serves `files` as they are at the time. */
function serving(files, extraHeaders = {}) {
  return ({ url, headers: asked }) => {
    const body = files[url];
    if (body === undefined) return { status: 404 };
    const etag = `"${encodeURIComponent(body)}"`;
    const type = TYPES[url.split(".")[1]] ?? "text/html";
    const headers = { "cache-control": "max-age=0", "content-type": type, etag, ...extraHeaders };
    return asked["if-none-match"] === etag ? { status: 304, headers } : { headers, body };
  };
}

async function withdraw(chip, prefix) {
  chip.emit("changed", { prefix, withdrawal: 7 });
  await chip.sync();
}

async function goAway(chip) {
  await chip.sync();
  await unplug(chip);
  await evict();
}

async function shown(path, headers = {}) {
  const response = await visit(path, headers);
  const text = await response.text();
  return response.ok ? text : response.status;
}

const refuseWrites = () =>
  inRelay(({ storage }) => {
    const refuse = () => {
      throw new Error("Exceeded allowed rows written in Durable Objects free tier.");
    };
    vi.spyOn(storage, "transactionSync").mockImplementation(refuse);
    vi.spyOn(storage.kv, "put").mockImplementation(refuse);
  });

test("what is withdrawn stays so, in any spelling, while the chip is without its card, and then away", async () => {
  const paths = ["/caf%C3%A9", "/CAF%C3%89.html", "/caf%C3%A9/"];
  const chip = await linkChip(
    serving({ "/": "home", ...Object.fromEntries(paths.map((path) => [path, "x"])) }),
  );
  for (const path of ["/", ...paths]) await textOf(visit(path));
  chip.answer = () => ({ status: 503 });
  await withdraw(chip, "/caf%C3%A9");
  expect(chip.events).toContainEqual({ name: "withdrawal-recorded", data: { id: 7 } });
  const all = () => Promise.all(["/", ...paths].map((path) => shown(path)));
  expect(await all()).toEqual(["home", 503, 503, 503]);
  await goAway(chip);
  expect(await all()).toEqual(["home", 503, 503, 503]);
});

test("the relay asks about doubted copies by itself, and again if the chip could not say", async () => {
  const files = { "/": "home", "/same": "same", "/edited": "old", "/deleted": "secret" };
  const chip = await linkChip(serving(files));
  for (const path of Object.keys(files)) await textOf(visit(path));
  chip.answer = () => ({ status: 503 });
  await withdraw(chip, "/");
  await chip.until(() => chip.requests.length === 7);
  await chip.sync();
  expect(chip.requests[4].head).toMatchObject({ url: "/", uncounted: true });
  chip.answer = serving({ ...files, "/edited": "new", "/deleted": undefined });
  for (let beat = 0; beat < RECHECK_PAUSE_MS / 5000; beat++) {
    advance(5000);
    chip.emit("stats", {});
    await chip.sync();
  }
  await chip.until(() => chip.requests.length === 11);
  await goAway(chip);
  expect(await Promise.all(Object.keys(files).map((path) => shown(path)))).toEqual([
    "home",
    "same",
    "new",
    503,
  ]);
});

test("an answer that a withdrawal or a later answer overtakes is not kept", async () => {
  const chip = await linkChip();
  const begin = async (path) => {
    const visited = visit(path);
    const exchange = await chip.nextRequest();
    exchange.start(200, { "cache-control": "max-age=60" });
    await exchange.write("old");
    const text = (await visited).text();
    return () => exchange.end() ?? text;
  };
  const ends = [await begin("/deleted"), await begin("/edited")];
  await withdraw(chip, "/deleted");
  chip.emit("changed", { prefix: "/edited" });
  await chip.sync();
  chip.answer = serving({ "/edited": "new" });
  await textOf(visit("/edited"));
  for (const end of ends) await end();
  await goAway(chip);
  expect([await shown("/deleted"), await shown("/edited")]).toEqual([503, "new"]);
});

test("a copy does not outlive a successor that was cut off", async () => {
  const chip = await linkChip(serving({ "/": "old" }));
  await textOf(visit("/"));
  await chip.nextRequest();
  chip.answer = () => undefined;
  const visited = visit("/");
  (await chip.nextRequest()).start(200, { etag: '"new"' });
  const body = (await visited).text().catch(() => {});
  await unplug(chip);
  await body;
  expect(await shown("/")).toBe(503);
});

test("the newest text outlasts a crawl, spent allowances and an eviction", async () => {
  const files = { "/news": "0" };
  const chip = await linkChip(({ url, ...head }) => serving({ [url]: "page", ...files })({ url, ...head }));
  await textOf(visit("/news"));
  await Promise.all(
    Array.from({ length: WRITES_PER_HOUR["first copy"] }, (_, page) => textOf(visit(`/${page}`))),
  );
  for (let edit = 1; edit <= WRITES_PER_KEY + 2; edit++) {
    files["/news"] = `${edit}`;
    await textOf(visit("/news"));
  }
  await goAway(chip);
  expect(await shown("/news")).toBe(files["/news"]);
});

test("while storage refuses writes, visitors are served, and nothing old comes back", async () => {
  const files = { "/edited": "old", "/deleted": "secret" };
  const chip = await linkChip(serving(files));
  for (const path of Object.keys(files)) await textOf(visit(path));
  await refuseWrites();
  files["/edited"] = "new";
  expect(await shown("/edited")).toBe("new");
  chip.answer = () => ({ status: 503 });
  await withdraw(chip, "/deleted");
  expect([chip.events, await shown("/deleted")]).toEqual([[], 503]);
  vi.restoreAllMocks();
  chip.emit("stats", {});
  await goAway(chip);
  expect([await shown("/edited"), await shown("/deleted")]).toEqual(["new", 503]);
});

test("a 304 brings a new policy, or takes it away", async () => {
  const policy = async () => {
    const response = await visit("/");
    await response.text();
    return response.headers.get("content-security-policy");
  };
  const chip = await linkChip(serving({ "/": "home" }));
  const standard = await policy();
  chip.answer = serving({ "/": "home" }, { "content-security-policy": "default-src *" });
  expect(await policy()).toBe("default-src *");
  chip.answer = serving({ "/": "home" });
  expect(await policy()).toBe(standard);
  chip.answer = serving({ "/": "home" }, { "content-security-policy": "img-src *" });
  await policy();
  await goAway(chip);
  expect(await policy()).toBe("img-src *");
});

test("a browser gets a whole page, or the offline page, which reloads without JavaScript too", async () => {
  const files = {
    "/": `<link href=a.css rel=stylesheet><script src="/a.js"></script><script src="/lost.js"></script>
      <script src="https://example.com/x.js"></script><link rel="icon" href="/icon.png">`,
    "/a.css": "p{}",
    "/a.js": 'import"./b.js"',
    "/b.js": "b()",
    "/half": '<script src="/half.js"></script>',
  };
  const chip = await linkChip((head) => (head.url === "/half.js" ? { status: 500 } : serving(files)(head)));
  await textOf(visit("/", BROWSER));
  await chip.until(() => chip.requests.length === 5);
  expect(chip.requests.map(({ head }) => head.url)).toEqual(["/", "/a.css", "/a.js", "/lost.js", "/b.js"]);
  await textOf(visit("/half", BROWSER));
  await chip.until(() => chip.requests.length === 7);
  await goAway(chip);
  expect([await shown("/", BROWSER), await shown("/b.js")]).toEqual([files["/"], "b()"]);
  expect(await textOf(visit("/half", BROWSER))).toContain(
    '<noscript><meta http-equiv="refresh" content="15">',
  );
  expect(await shown("/half")).toBe(files["/half"]);
});

test("pages in use, with what they need, outlast a crawl and large files, across evictions", () =>
  inRelay(({ storage }) => {
    let now = 0;
    const wake = () => new CopyStore(storage, { now: () => (now += 1000) });
    const head = { status: 200, headers: {} };
    let store = wake();
    for (const key of ["/", "/about", "/about.js", "/once"]) store.put(key, head, noise(2000));
    store.saveFacts("/about", Object.assign(store.find("/about"), { needs: ["/about.js"] }));
    wake().use("/about");
    for (let page = 0; page < MAX_STORED_COPIES; page++) {
      if (page % 100 === 0) store = wake();
      store.put(`/${page}`, head, noise(10));
    }
    const video = new Uint8Array(16 * 1024 * 1024);
    for (let index = 0; index < 9; index++) wake().put(`/${index}.mp4`, head, video);
    const kept = ["/", "/about", "/about.js", "/499", "/8.mp4", "/once", "/0.mp4"].filter((key) =>
      wake().find(key),
    );
    expect(kept).toEqual(["/", "/about", "/about.js", "/499", "/8.mp4"]);
  }));

test("large copies have an hourly allowance, which pages do not share", () =>
  inRelay(({ storage }) => {
    let now = 0;
    const store = new CopyStore(storage, { now: () => now });
    const put = (key, size) =>
      store.put(key, { status: 200, headers: {} }, new Uint8Array(size)) !== undefined;
    const quarter = (WRITES_PER_HOUR.large / 4) * PART_BYTES;
    expect([1, 2, 3, 4].map((index) => put(`/${index}.mp4`, quarter))).toEqual(Array(4).fill(true));
    expect([put("/1.mp4", PART_BYTES + 1), store.find("/1.mp4")]).toEqual([false, undefined]);
    put("/page", PART_BYTES);
    expect(new CopyStore(storage, { now: () => now }).find("/page")).toBeDefined();
    now += HOUR_MS;
    expect(put("/1.mp4", quarter)).toBe(true);
  }));

test("a large answer that is past its allowance is still served, and the older copy goes", async () => {
  let body;
  const chip = await linkChip(() => ({ body }));
  for (let edit = 0; edit <= WRITES_PER_KEY; edit++) {
    body = `${edit}`.padEnd(PART_BYTES + 1);
    expect((await shown("/log.csv")) === body).toBe(true);
  }
  await goAway(chip);
  expect(await statusOf(visit("/log.csv"))).toBe(503);
});

test("a purge takes the keys, and needs no chip", async () => {
  const chip = await linkChip(serving({ "/": "home" }));
  await textOf(visit("/"));
  await unplug(chip);
  await (await dial()).hello({ probe: true, purge: true, proof: "wrong" });
  expect(await shown("/")).toBe("home");
  expect((await (await dial()).hello({ probe: true, purge: true })).welcome.purged).toBe(true);
  await evict();
  expect(await statusOf(visit("/"))).toBe(503);
});
