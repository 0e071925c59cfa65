import { expect, test, vi } from "vitest";
import { rateLimitOf } from "../../common/rate-limiter.ts";
import { advance } from "../../testing/clock.ts";
import { setLimits } from "../../testing/limits.ts";
import { linkChip } from "../../testing/scripted-chip.ts";
import { statusOf, visit } from "../../testing/site.ts";

const OFFICE = { "cf-connecting-ip": "203.0.113.9" };
const FILE = { "cache-control": "max-age=60", "accept-ranges": "bytes", etag: '"1"' };

function site({ url }) {
  if (url.startsWith("/missing")) return { status: 404 };
  if (url.startsWith("/assets/")) return { headers: { ...FILE, "cache-control": "immutable" }, body: "js" };
  if (/\.jpg$|^\/page/.test(url)) return { headers: FILE, body: "file" };
  return { headers: { "cache-control": url === "/shared" ? "s-maxage=1" : "no-store" }, body: "worked out" };
}

const ask = (path, init?) => statusOf(visit(path, OFFICE, init));
const post = () => ask("/form", { method: "POST", body: "a" });

async function repeat(times, request) {
  const statuses = [];
  while (statuses.length < times) statuses.push(await request(statuses.length));
  return statuses;
}

test("a /64 gets 60 posts and worked-out answers a minute, and then still files, copies and /ping", async () => {
  const chip = await linkChip(site);
  const from = (host) => ({ "cf-connecting-ip": `2001:db8::${host}` });
  expect(await statusOf(visit("/page", from(1)))).toBe(200);
  const statuses = await repeat(60, (index) =>
    statusOf(visit("/now", from(index), { method: index % 2 ? "POST" : "GET" })),
  );
  expect(statuses).toEqual(Array(60).fill(200));
  const refusal = await visit("/now", from(99));
  expect([refusal.status, refusal.headers.get("retry-after")]).toEqual([429, "60"]);
  expect(chip.requests.length).toBe(61);
  for (const path of ["/page", "/cold.jpg", "/ping"]) expect(await statusOf(visit(path, from(1)))).toBe(200);
  advance(60_000);
  await chip.sync();
  expect(await statusOf(visit("/now", from(1)))).toBe(200);
});

test("one address loads 80 cold pictures at once, and has spent nothing", async () => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: "1" });
  await linkChip(site);
  const statuses = await Promise.all(Array.from({ length: 80 }, (_, index) => ask(`/${index}.jpg`)));
  expect(statuses).toEqual(Array(80).fill(200));
  expect(await repeat(3, (index) => ask(`/page${index}`))).toEqual([200, 200, 200]);
  expect(await repeat(3, (index) => ask(`/missing${index}.jpg`))).toEqual([404, 404, 404]);
  expect(await repeat(2, post)).toEqual([200, 429]);
});

test("renewing an answer that everyone shares is charged to nobody", async () => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: 1 });
  const chip = await linkChip(site);
  const later = () => {
    advance(1000);
    return ask("/shared");
  };
  expect([await repeat(3, later), chip.requests.length]).toEqual([[200, 200, 200], 3]);
});

test.each(["/chart.png", "/now", "/find?q=a.jpeg"])("%s is charged as work", async (path) => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: 2 });
  const chip = await linkChip(site, { queries: [["/find", ["q"]]] });
  expect([(await repeat(3, () => ask(path))).at(-1), chip.requests.length]).toEqual([429, 2]);
});

test("a 404 is not charged, alone or in a bundle, unless it answers a post", async () => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: 6 });
  await linkChip(() => ({ status: 404 }));
  expect(await repeat(7, () => ask("/missing"))).toEqual(Array(7).fill(404));
  await repeat(3, () => ask("/_home.json"));
  expect(await repeat(7, post)).toEqual([...Array(6).fill(404), 429]);
});

test("a redirect is not charged", async () => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: 1 });
  await linkChip(() => ({ status: 308, headers: { location: "/about/" } }));
  expect(await repeat(3, () => ask("/about", { redirect: "manual" }))).toEqual([308, 308, 308]);
});

test("what never reached the chip is not charged", async () => {
  setLimits({ CHIP_REQUESTS_PER_MINUTE: 1 });
  expect(await repeat(3, post)).toEqual([503, 503, 503]);
});

test.each(["/page", "/assets/app-0123abcd.js"])("the allowance for %s has an end too", async (path) => {
  setLimits({ EDGE_REQUESTS_PER_MINUTE: "5" });
  await linkChip(site);
  expect(await repeat(6, () => ask(path))).toEqual([200, 200, 200, 200, 200, 429]);
});

test("a bad setting is named in the log, and the default holds", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const settings = [undefined, " 90 ", 100_000, "0", "-1", "1.5", "many", "", 100_001];
  const limits = settings.map((value) => rateLimitOf({ CHIP_REQUESTS_PER_MINUTE: value }, "chip"));
  expect(limits).toEqual([60, 90, 100_000, 60, 60, 60, 60, 60, 60]);
  expect(warn.mock.calls).toEqual(
    Array(6).fill([expect.stringContaining("CHIP_REQUESTS_PER_MINUTE must be")]),
  );
  warn.mockRestore();
});
