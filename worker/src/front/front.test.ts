import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { CONTENT_SECURITY_POLICY } from "#shared/security-headers";
import { RateLimiter } from "../common/rate-limiter.ts";
import { advance, testClock } from "../testing/clock.ts";
import { isolate } from "../testing/isolate.ts";
import { linkChip } from "../testing/scripted-chip.ts";
import { statusOf, visit } from "../testing/site.ts";
import { addressGroup, identify } from "./identify.ts";

test("admin paths are 404 however they are spelled, and never reach the chip", async () => {
  const chip = await linkChip(() => ({}));
  const paths = `/admin /admin/files /ADMIN //admin /%61dmin /%2561dmin /x/..%2fadmin /admin;x /admin%5Cx
    /_upload /_ota/ /guestbook//pending?page=1 /guestbook/moderate-batch`.split(/\s+/);
  for (const path of paths) expect([path, await statusOf(visit(path))]).toEqual([path, 404]);
  expect(chip.requests).toEqual([]);
  expect(await statusOf(visit("/administrivia"))).toBe(200);
});

test("what is too long, or of another method, is refused without the chip", async () => {
  const chip = await linkChip(() => ({}));
  const body = new Uint8Array(8193);
  const unsized = ReadableStream.from([body.slice(0, 5000), body.slice(5000)]);
  expect(await statusOf(visit("/submit", {}, { method: "POST", body }))).toBe(413);
  expect((await isolate.front.request("/submit", { method: "POST", body: unsized }, env)).status).toBe(413);
  expect(await statusOf(visit(`/${"a".repeat(1024)}`))).toBe(414);
  expect(await statusOf(visit("/", { accept: "a".repeat(2048) }))).toBe(431);
  expect(await statusOf(visit("/", {}, { method: "DELETE" }))).toBe(405);
  expect(chip.requests).toEqual([]);
});

test("a visitor cannot forge address or country, and only listed headers pass", async () => {
  const chip = await linkChip(() => ({ headers: { connection: "x-hop", "x-hop": "1", "keep-alive": "5" } }));
  const forged = { "x-relay-address": "1.1.1.1", "x-relay-country": "FR", cookie: "a=b" };
  const { headers } = await visit("/", { ...forged, "cf-connecting-ip": "2001:db8:0:1::9" });
  const { head } = chip.requests[0];
  expect([head.address, head.country, head.headers.cookie]).toEqual(["2001:db8:0:1::/64", "??", undefined]);
  expect([headers.get("x-hop"), headers.get("keep-alive")]).toEqual([null, null]);
  const request = new Request("https://example.com", {
    headers: { "cf-ipcountry": "FR" },
    cf: { country: "DE" },
  });
  expect(identify(request, new URL(request.url)).country).toBe("DE");
  expect(["::ffff:1.2.3.4", "2001:DB8::1", "junk"].map(addressGroup)).toEqual([
    "1.2.3.4",
    "2001:db8:0:0::/64",
    "0.0.0.0",
  ]);
});

test("the strict policy is added unless the chip sends its own", async () => {
  await linkChip(({ url }) => ({ headers: url === "/own" ? { "content-security-policy": "sandbox" } : {} }));
  expect((await visit("/")).headers.get("content-security-policy")).toBe(CONTENT_SECURITY_POLICY);
  expect((await visit("/own")).headers.get("content-security-policy")).toBe("sandbox");
});

test("a full table makes newcomers share one allowance, and forgets nobody", () => {
  const limiter = new RateLimiter(testClock, 60, 1);
  for (let count = 0; count < 60; count++) limiter.charge("first");
  const admitted = Array.from({ length: 100 }, (_, index) => limiter.charge(`${index}`)).filter((ms) => !ms);
  expect([admitted.length, limiter.charge("first")]).toEqual([60, 60_000]);
});

test("each address's minute ends at its own time, also after the table has been empty", () => {
  const limiter = new RateLimiter(testClock, 60);
  const spend = (address) => Array.from({ length: 60 }, () => limiter.charge(address)).filter(Boolean);
  for (let round = 0; round < 2; round++) {
    expect(spend("early")).toEqual([]);
    advance(20_000);
    expect(spend("late")).toEqual([]);
    advance(40_000);
    expect([limiter.charge("early"), limiter.charge("late")]).toEqual([0, 20_000]);
    advance(60_000);
  }
});

test("a browser gets an offline page whose policy names its style and script; others get text", async () => {
  const response = await visit("/", { accept: "text/html" });
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "10"]);
  const inline = [...(await response.text()).matchAll(/<(style|script)>(.*?)<\/\1>/gs)];
  expect(inline.length).toBe(2);
  for (const [, tag, source] of inline) {
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(source)));
    expect(response.headers.get("content-security-policy")).toContain(
      `${tag}-src 'sha256-${digest.toBase64()}'`,
    );
  }
  expect((await visit("/")).headers.get("content-type")).toContain("text/plain");
});

test("a spent quota gets its own notice", async () => {
  const fetch = () =>
    Promise.reject(new Error("Exceeded allowed volume of requests in Durable Objects free tier."));
  const response = await isolate.front.request("/", {}, { RELAY: { getByName: () => ({ fetch }) } });
  expect([response.status, await response.text()]).toEqual([503, expect.stringContaining("midnight UTC")]);
});

test("a refused form is told to go back, and its page does not reload; a script gets text", async () => {
  for (const [body, status] of [
    ["a", 503],
    ["a".repeat(8193), 413],
  ]) {
    const response = await visit("/submit", { accept: "text/html" }, { method: "POST", body });
    const page = await response.text();
    expect([response.status, page]).toEqual([status, expect.stringContaining("Back button")]);
    expect(page).not.toMatch(/<script|reload|false/);
    const { headers } = await visit("/submit", {}, { method: "POST", body });
    expect(headers.get("content-type")).toContain("text/plain");
  }
});
