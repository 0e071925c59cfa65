import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { describeOnEngines } from "./support/engines.ts";
import { noise } from "./support/noise.ts";
import { askRaw } from "./support/raw-http.ts";
import { freshAddress, startSystem } from "./support/system.ts";

const MEDIA = noise(300_000);
const PAGE = `<!doctype html><title>Ünïcode</title>${"<p>Served by one chip.</p>".repeat(400)}`;

describeOnEngines("a visitor, through the relay", (engine) => {
  let system;
  const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());
  const lanJson = async (path) => (await system.lan(path)).json();

  beforeAll(async () => {
    const media = ["video.mp4", "ranged.mp4", "cut.png", "left.png", "slow.png"].map((name) => [
      `/www/${name}`,
      MEDIA,
    ]);
    const pages = { "/www/packed.html": PAGE, "/www/packed.html.gz": gzipSync(PAGE), "/www/kept.html": PAGE };
    system = await startSystem({ engine, files: { ...Object.fromEntries(media), ...pages } });
  });
  afterEach(() => system.set({ linkBytesPerSecond: 0 }));
  afterAll(() => system?.stop());

  test("a hundred at once on the cold home page cost the chip one request, and are all counted", async () => {
    const before = system.state().link.requests;
    const responses = await Promise.all(
      Array.from({ length: 100 }, () => system.visit("/", { country: "IS" })),
    );
    const pages = new Set(await Promise.all(responses.map((response) => response.text())));
    expect([...pages]).toEqual([await (await system.lan("/")).text()]);
    expect(system.state().link.requests - before).toBe(1);
    await expect.poll(() => lanJson("/countries")).toEqual({ IS: 100 });
    expect(await lanJson("/stats")).toMatchObject({ visitors: 100, daily_visitors: 100 });
    expect((await lanJson("/console.json"))[0]).toMatchObject({ country: "IS", path: "/", status: 200 });
  });

  test("gets a gzipped page intact on a miss, on a hit, and without gzip", async () => {
    const get = (encoding) =>
      askRaw(system.urls.site, "/packed", {
        "accept-encoding": encoding,
        "cf-connecting-ip": freshAddress(),
      });
    const [miss, hit, plain] = [await get("gzip"), await get("gzip"), await get("identity")];
    expect([miss.headers["x-served-by"], miss.headers["content-encoding"]]).toEqual(["chip", "gzip"]);
    expect([gunzipSync(miss.bytes), gunzipSync(hit.bytes), plain.bytes].map(String)).toEqual([
      PAGE,
      PAGE,
      PAGE,
    ]);
  });

  test("cannot get around the cache with a query", async () => {
    const before = system.state().link.bytesUp;
    for (let x = 1; x <= 60; x++)
      expect((await bytesOf(await system.visit(`/video.mp4?x=${x}`))).equals(MEDIA)).toBe(true);
    expect(system.state().link.bytesUp - before).toBeLessThan(MEDIA.length * 1.2);
  });

  test("gets ranges, HEAD and 304", async () => {
    const part = await system.visit("/ranged.mp4", { headers: { range: "bytes=200000-200099" } });
    expect([part.status, part.headers.get("content-range")]).toEqual([206, "bytes 200000-200099/300000"]);
    expect(await bytesOf(part)).toEqual(MEDIA.subarray(200_000, 200_100));
    const head = await system.visit("/ranged.mp4", { method: "HEAD" });
    expect([head.status, head.headers.get("content-length")]).toEqual([200, "300000"]);
    const again = await system.visit("/ranged.mp4", {
      headers: { "if-none-match": head.headers.get("etag") },
    });
    expect(again.status).toBe(304);
  });

  test("gets the end of a cold file without its middle, and then all of it for the price of one", async () => {
    system.writeCard("/www/sought.mp4", MEDIA);
    const before = system.state().link.bytesUp;
    const end = await system.visit("/sought.mp4", { headers: { range: "bytes=280000-" } });
    expect((await bytesOf(end)).equals(MEDIA.subarray(280_000))).toBe(true);
    expect(system.state().link.bytesUp - before).toBeLessThan(MEDIA.length / 3);
    expect((await bytesOf(await system.visit("/sought.mp4"))).equals(MEDIA)).toBe(true);
    expect(system.state().link.bytesUp - before).toBeLessThan(MEDIA.length * 1.2);
  });

  test("gets a page beside six large pictures, and then each of those whole", async () => {
    const paths = [1, 2, 3, 4, 5, 6].map((index) => `/photo${index}.jpg`);
    for (const path of paths) system.writeCard(`/www${path}`, MEDIA);
    system.set({ linkBytesPerSecond: 100_000 });
    const before = system.state().link.bytesUp;
    const photos = await Promise.all(paths.map((path) => system.visit(path)));
    expect((await system.visit("/no-such-page")).status).toBe(404);
    expect(system.state().link.bytesUp - before).toBeLessThan(MEDIA.length * paths.length);
    system.set({ linkBytesPerSecond: 0 });
    for (const photo of photos) expect((await bytesOf(photo)).equals(MEDIA)).toBe(true);
  });

  test("gets a small answer while a large file is still on its way", async () => {
    system.set({ linkBytesPerSecond: 20_000 });
    const before = system.state().link.bytesUp;
    const large = await system.visit("/slow.png");
    expect((await system.visit("/no-such-file.txt")).status).toBe(404);
    expect(system.state().link.bytesUp - before).toBeLessThan(MEDIA.length);
    system.set({ linkBytesPerSecond: 0 });
    expect((await bytesOf(large)).equals(MEDIA)).toBe(true);
  });

  test("sees a download fail when the link drops in its middle, and the half is not cached", async () => {
    system.set({ linkBytesPerSecond: 20_000 });
    const download = bytesOf(await system.visit("/cut.png")).catch((error) => error);
    system.set({ linkBytesPerSecond: 0, power: false });
    expect(await download).toBeInstanceOf(Error);
    await system.powerCycle();
    expect((await bytesOf(await system.visit("/cut.png"))).equals(MEDIA)).toBe(true);
  });

  test("gets the last good copy, the stats' age and an offline page while the chip is away", async () => {
    await (await system.visit("/kept")).text();
    const stream = await system.watch();
    await stream.next("stats");
    system.set({ power: false });
    await stream.next("link", ({ online }) => !online);

    const kept = await system.visit("/kept");
    expect([await kept.text(), kept.headers.get("x-served-by")]).toEqual([
      PAGE,
      expect.stringMatching(/^edge/),
    ]);
    expect(await (await system.visit("/stats")).json()).toMatchObject({
      online: false,
      age_ms: expect.any(Number),
    });
    const unseen = await system.visit("/never-seen", { headers: { accept: "text/html" } });
    expect([unseen.status >= 502, unseen.headers.has("retry-after")]).toEqual([true, true]);

    system.set({ power: true });
    await stream.next("link", ({ online }) => online);
    await stream.close();
  });

  test.each([
    "/config.txt",
    "/%2e%2e/config.txt",
    "/..%2fconfig.txt",
    "/admin",
    "/%41dmin/",
    "//some%20words",
    "/about/some-words",
  ])("cannot reach %s, or publish it on the console", async (path) => {
    const { status, bytes } = await askRaw(system.urls.site, path, { "cf-connecting-ip": freshAddress() });
    expect([400, 404]).toContain(status);
    expect(String(bytes)).not.toContain(system.config.worker_key);
    expect(JSON.stringify(await lanJson("/console.json"))).not.toMatch(/words|config|dmin/);
  });
});
