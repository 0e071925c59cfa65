import { expect, test } from "vitest";
import { MAINTENANCE_PATH } from "#shared/edge-services";
import { MINUTE_MS } from "../../common/time.ts";
import { advance } from "../../testing/clock.ts";
import { callService, introduce, lastEvent, pass } from "../../testing/outside.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, statusOf, textOf, visit } from "../../testing/site.ts";

const BROWSER = { accept: "text/html" };
const linkSite = () => linkChip(() => ({ body: "home", headers: { "cache-control": "max-age=9999" } }));
const order = (chip, minutes, message = "") =>
  callService(chip, "PUT", MAINTENANCE_PATH, { minutes, message });

test("visitors get a 503 with the owner's words as text, even for a cached page, until it is ended", async () => {
  const chip = await linkSite();
  chip.emit("stats", {});
  expect(await textOf(visit("/"))).toBe("home");
  await order(chip, 30, "<script>Dusting</script>");
  const response = await visit("/", BROWSER);
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "1800"]);
  expect(await response.text()).toMatch(/&lt;script&gt;Dusting.*within 30 minutes/s);
  expect(await statusOf(visit("/guestbook/submit", {}, { method: "POST", body: "a" }))).toBe(503);
  for (const path of ["/ping", "/stats", "/uptime.json"]) expect(await statusOf(visit(path))).toBe(200);
  expect(chip.requests).toHaveLength(1);
  await order(chip, 0);
  expect(await textOf(visit("/"))).toBe("home");
});

test("it outlasts an eviction and the chip, which hears of it when it is back, and it expires", async () => {
  const first = await linkSite();
  await order(first, 10, "New card");
  await unplug(first);
  await evict();
  advance(9.5 * MINUTE_MS);
  expect(await textOf(visit("/"))).toBe(
    "Down for maintenance. The site should be back within a minute.\nNew card",
  );
  const chip = await introduce(await linkSite());
  const { now, until, message } = lastEvent(chip, "maintenance");
  expect([until - now, message]).toEqual([30_000, "New card"]);
  await pass(30_000, chip);
  expect(await textOf(visit("/"))).toBe("home");
});

test("a bad order changes nothing, and a visitor's is only passed to the chip", async () => {
  const chip = await linkSite();
  for (const minutes of [121, -1, "5"]) expect(await order(chip, minutes)).toBe(400);
  const body = JSON.stringify({ minutes: 5, message: "" });
  expect(await statusOf(visit(MAINTENANCE_PATH, {}, { method: "PUT", body }))).toBe(405);
  expect(await textOf(visit(MAINTENANCE_PATH, {}, { method: "POST", body }))).toBe("home");
  expect(await statusOf(visit("/"))).toBe(200);
});
