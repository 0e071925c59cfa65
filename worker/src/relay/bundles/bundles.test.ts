import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { HOME_BUNDLE_PARTS, HOME_BUNDLE_PATH } from "#shared/bundles";
import { relayStub } from "../../common/env.ts";
import { HOT_HEADER } from "../../common/internal-headers.ts";
import { advance } from "../../testing/clock.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { bytesOf, statusOf, visit, watch } from "../../testing/site.ts";
import { CROWD_REQUESTS } from "../crowd/crowd.ts";
import { MAX_PART_BYTES, PART_PATIENCE_MS } from "./bundles.ts";

const HELLO = { maxStreams: 8, queries: [["/api/things/*", ["range"]]] };
const KEPT = { "cache-control": "public, max-age=0, s-maxage=600" };
const echo = ({ url }) => ({ headers: KEPT, body: `at ${url}` });
const echoes = (paths) => Object.fromEntries(paths.map((path) => [path, `at ${path}`]));
const allBut = (...left) => echoes(HOME_BUNDLE_PARTS.filter((path) => !left.includes(path)));
const home = async (headers?) => (await visit(HOME_BUNDLE_PATH, headers)).json();
const gzip = (text) =>
  bytesOf(new Response(new Response(text).body.pipeThrough(new CompressionStream("gzip"))));

test("a bundle is made of the parts' own copies, and follows each one's changes", async () => {
  const chip = await linkChip(echo, HELLO);
  expect(await home({ range: "bytes=0-1", "if-none-match": "*" })).toEqual(allBut());
  expect((await visit("/countries")).headers.get("x-served-by")).toBe("edge");
  expect(await home()).toEqual(allBut());
  expect(chip.requests).toHaveLength(HOME_BUNDLE_PARTS.length);

  chip.answer = () => ({ status: 404, body: "gone" });
  chip.emit("changed", { prefix: "/api/things/temperature" });
  await chip.sync();
  const rest = allBut("/api/things/temperature/history?range=day");
  expect(await home()).toEqual(rest);
  await unplug(chip);
  const stale = await visit(HOME_BUNDLE_PATH);
  expect([stale.headers.get("x-served-by"), await stale.json()]).toEqual(["edge-stale", rest]);
});

test("a gzipped part is unpacked, and one that is too long, broken or late is left out", async () => {
  const packed = { ...KEPT, "content-encoding": "gzip" };
  const odd = {
    "/photos.json": { headers: packed, body: await gzip("at /photos.json") },
    "/changelog.json": { headers: packed, body: await gzip("x".repeat(MAX_PART_BYTES + 1)) },
    "/api/history": { headers: packed, body: "not gzip" },
    "/countries": undefined,
  };
  const chip = await linkChip((head) => (head.url in odd ? odd[head.url] : echo(head)), HELLO);
  const bundle = home();
  await chip.until(() => chip.requests.length === HOME_BUNDLE_PARTS.length);
  await chip.sync();
  await statusOf(visit("/photos.json"));
  advance(PART_PATIENCE_MS);
  expect(await bundle).toEqual(allBut("/changelog.json", "/api/history", "/countries"));
});

test("a part that is withdrawn while it waits for the others is left out", async () => {
  const chip = await linkChip((head) => (head.url === "/countries" ? undefined : echo(head)), HELLO);
  const bundle = home();
  await chip.until(() => chip.requests.length === HOME_BUNDLE_PARTS.length);
  await chip.sync();
  await statusOf(visit("/photos.json"));
  chip.emit("changed", { prefix: "/changelog.json", withdrawal: 1 });
  await chip.sync();
  advance(PART_PATIENCE_MS);
  expect(await bundle).toEqual(allBut("/changelog.json", "/countries"));
});

test("a stream greets at once, and encloses what it was asked for to that viewer alone", async () => {
  const chip = await linkChip(undefined, HELLO);
  const plain = await watch();
  const viewer = await watch({}, "?with=console,console,/admin,constructor");
  await expect.poll(() => viewer.events("link")).toHaveLength(1);
  expect([viewer.events("enclosing"), viewer.events("enclosed")]).toEqual([[true], []]);
  const request = await chip.nextRequest();
  await request.reply(echo(request.head));
  await expect.poll(() => viewer.events("enclosed")).toEqual([echoes(["/console.json"])]);
  await unplug(chip);
  await expect.poll(() => plain.events("link")).toHaveLength(2);
  expect([plain.events("enclosing"), plain.events("enclosed"), chip.requests.length]).toEqual([[], [], 1]);
});

test("a crowd is offered a bundle only if it is offered every part", async () => {
  const chip = await linkChip(echo, HELLO);
  const isOffered = async () => {
    const response = await relayStub(env).fetch(`http://localhost${HOME_BUNDLE_PATH}`);
    await response.arrayBuffer();
    return response.headers.has(HOT_HEADER);
  };
  expect(await isOffered()).toBe(false);
  const hits = Array.from({ length: CROWD_REQUESTS }, (_, n) => ({ address: `${n}` }));
  await relayStub(env).takeHits({ id: "crowd", hits });
  expect(await isOffered()).toBe(true);
  chip.answer = () => ({ headers: { "cache-control": "no-store" } });
  chip.emit("changed", { prefix: "/countries" });
  await chip.sync();
  expect(await isOffered()).toBe(false);
});
