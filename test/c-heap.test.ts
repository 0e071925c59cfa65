import { readdirSync } from "node:fs";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { noise } from "./support/noise.ts";
import { startSystem } from "./support/system.ts";

/** More than this computer's socket buffers take, so that the chip feels a client stop. */
const HUGE = Buffer.concat(Array(12).fill(noise(1_000_000)));
const IDLE_BYTES = 65_536;
const FLOOR_BYTES = 24_576;

let system;
beforeAll(async () => {
  system = await startSystem({
    files: { "/www/huge.bin": HUGE, "/www/small.bin": HUGE.subarray(0, 200_000) },
  });
});
beforeEach(async () => {
  system.set({ freeHeapBytes: IDLE_BYTES });
  await system.powerCycle();
});
afterAll(() => system?.stop());

const lowestBytes = async () => (await (await system.admin("/admin/info")).json()).min_free_heap;
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());
const upload = (path, body) => system.admin(`/_upload?path=${path}`, { method: "POST", body });

/** Resolves once the chip can send no more of it. */
async function stallDownloads(count, path = "/huge.bin") {
  const start = () => new Promise((resolve) => get(system.urls.lan + path, { agent: false }, resolve));
  const responses = await Promise.all(Array.from({ length: count }, start));
  for (const response of responses) onTestFinished(() => void response.on("error", () => {}).destroy());
  const counts = [];
  await expect
    .poll(() => counts.unshift(system.state().card.bytesRead) > 1 && counts[0] === counts[1])
    .toBe(true);
  return responses;
}

test("five stalled downloads leave the heap, the link and the LAN enough", async () => {
  await stallDownloads(5);
  expect(system.chip.stack.heap.freeBytes).toBeLessThan(IDLE_BYTES - 15_000);
  expect((await system.lan("/stats")).status).toBe(200);
  expect((await bytesOf(await system.visit("/small.bin"))).length).toBe(200_000);
  expect(await lowestBytes()).toBeGreaterThanOrEqual(FLOOR_BYTES);
});

test("of six uploads at once each is stored whole or refused, within the budget", async () => {
  const content = HUGE.subarray(0, 2_000_000);
  const answers = await Promise.all(
    [0, 1, 2, 3, 4, 5].map((index) => upload(`/www/up${index}.bin`, content)),
  );
  expect(await lowestBytes()).toBeGreaterThanOrEqual(FLOOR_BYTES);
  expect(answers.filter(({ ok }) => ok).length).toBeGreaterThanOrEqual(3);
  for (const [index, { status }] of answers.entries()) {
    const stored = await system.lan(`/up${index}.bin`);
    expect([status, (await bytesOf(stored)).equals(content)]).toEqual(stored.ok ? [200, true] : [503, false]);
  }
});

test("a download is whole with the heap just above the watchdog's limit", async () => {
  system.set({ freeHeapBytes: 26_000 });
  expect((await bytesOf(await system.lan("/small.bin"))).equals(HUGE.subarray(0, 200_000))).toBe(true);
});

test.each([
  ["replaced", () => upload("/www/doomed/file.bin", "new")],
  [
    "deleted with its folder",
    () =>
      system.admin("/admin/delete", { method: "POST", body: new URLSearchParams({ path: "/www/DOOMED" }) }),
  ],
])("a file that is %s during its download arrives whole", async (_name, change) => {
  system.writeCard("/www/doomed/file.bin", HUGE);
  const [download] = await stallDownloads(1, "/doomed/file.bin");
  expect((await change()).status).toBe(200);
  expect((await buffer(download)).equals(HUGE)).toBe(true);
  await expect.poll(() => readdirSync(system.cardPath("/"))).not.toContain(".removed");
});
