import { describe, expect, test } from "vitest";
import { MAINTENANCE_PATH, WAITING_ENTRIES_PATH } from "#shared/edge-services";
import { HOUR_MS, MINUTE_MS } from "../../common/time.ts";
import { callService, configure, introduce, pass, useOutside } from "../../testing/outside.ts";
import { dial, linkChip, unplug } from "../../testing/scripted-chip.ts";
import { evict, statusOf, visit } from "../../testing/site.ts";
import { patienceMs } from "./dead-man.ts";

const OFFLINE = "[Shed] The chip is offline";
const BACK = "[Shed] The chip is back online";
const outside = useOutside();
const linkSite = async () => introduce(await linkChip());
const lastText = () => outside.calls.mail.at(-1).body.text_body;

describe("the dead-man's switch", () => {
  test("after an eviction and seven hours away there is one mail, and one more when the chip is back", async () => {
    await unplug(await linkSite());
    for (let hours = 1; hours <= 9; hours++) {
      await evict();
      await pass(HOUR_MS);
      expect([hours, outside.subjects()]).toEqual([hours, hours < 6 ? [] : [OFFLINE]]);
    }
    const chip = await linkSite();
    await pass(0, chip);
    expect(lastText()).toContain("after 9h 0m away");
    await unplug(chip);
    await pass(0, await linkSite());
    expect(outside.subjects()).toEqual([OFFLINE, BACK]);
  });

  test("a chip that falls silent is missed with no visitor, and a wrong proof is no sign of life", async () => {
    configure({ DEADMAN_HOURS: "0.5" });
    await linkSite();
    await pass(29 * MINUTE_MS);
    await (await dial()).hello({ proof: "0".repeat(64) });
    expect(outside.subjects()).toEqual([]);
    await pass(MINUTE_MS);
    expect(outside.subjects()).toEqual([OFFLINE]);
  });

  test("nothing is sent for a chip that never linked, or that came back in time", async () => {
    expect(await statusOf(visit("/"))).toBe(503);
    await pass(7 * HOUR_MS);
    await unplug(await linkSite());
    await pass(5 * HOUR_MS);
    await pass(2 * HOUR_MS, await linkSite());
    expect(outside.subjects()).toEqual([]);
  });

  test("it waits for the end of maintenance", async () => {
    configure({ DEADMAN_HOURS: 0.25 });
    const chip = await linkSite();
    await callService(chip, "PUT", MAINTENANCE_PATH, { minutes: 120, message: "" });
    await unplug(chip);
    await pass(119 * MINUTE_MS);
    expect(outside.subjects()).toEqual([]);
    await pass(MINUTE_MS);
    expect(outside.subjects()).toEqual([OFFLINE]);
  });

  test("an offline mail that is still being retried never follows the recovery mail", async () => {
    await unplug(await linkSite());
    outside.answers.mail = () => new Response(null, { status: 500 });
    await pass(6 * HOUR_MS);
    outside.mend();
    await pass(HOUR_MS, await linkSite());
    expect(outside.subjects()).toEqual([OFFLINE, BACK]);
  });

  test("a setting that makes no sense means six hours", () => {
    const settings = ["1,5", " 12\n", "", "0", "-1", "720", "soon", undefined];
    const hours = settings.map((DEADMAN_HOURS) => patienceMs({ DEADMAN_HOURS }) / HOUR_MS);
    expect(hours).toEqual([1.5, 12, 6, 6, 6, 6, 6, 6]);
  });
});

describe("guestbook alerts", () => {
  const entry = (id, fields?) => ({ id, country: "NZ", name: id, message: "Hi", reply_to: "", ...fields });
  const report = (chip, ...entries) =>
    callService(chip, "POST", WAITING_ENTRIES_PATH, { entries, counts: { new: entries.length } });

  test("entries within five minutes of a mail are gathered into the next, each once", async () => {
    const chip = await linkSite();
    await report(chip, entry("Ada"));
    await pass(0, chip);
    await report(chip, entry("Bo"));
    await evict();
    await report(chip, entry("Cy", { reply_to: "Ada", country: "??" }), entry("Bo"), entry("Ada"));
    await pass(5 * MINUTE_MS - 1, chip);
    expect(outside.subjects()).toEqual(["[Shed] 1 new guestbook entry is waiting"]);
    await pass(1, chip);
    expect(lastText()).toMatch(
      /^> Bo \(NZ\) wrote:\n> Hi\n\n> Cy replied:\n> Hi\n\n3 entries are waiting in all/,
    );
    await report(chip, entry("Cy"));
    await pass(HOUR_MS, chip);
    expect(outside.subjects().slice(1)).toEqual(["[Shed] 2 new guestbook entries are waiting"]);
  });

  test("entries that never stop are gathered for longer, and none is left out", async () => {
    const chip = await linkSite();
    for (let count = 0; count < 15; count++) {
      await report(chip, entry(`${count}`));
      await pass(0, chip);
      await pass(5 * MINUTE_MS, chip);
    }
    await evict();
    await pass(105 * MINUTE_MS - 1, chip);
    expect(outside.subjects()).toHaveLength(12);
    await pass(1, chip);
    expect(outside.subjects().slice(12)).toEqual(["[Shed] 3 new guestbook entries are waiting"]);
  });

  test("a visitor's text stays quoted text, and a flood is counted", async () => {
    const chip = await linkSite();
    const odd = entry("a", { name: "Bo\r\nBcc: x", message: '<b>"Hi"</b>\u202e\nApprove here' });
    await report(chip, ...Array.from({ length: 60 }, (_, index) => entry(`${index}`)), odd);
    await pass(0, chip);
    expect(outside.calls.mail).toMatchObject([
      { body: { subject: "[Shed] 61 new guestbook entries are waiting" } },
    ]);
    expect(outside.calls.mail[0].body).not.toHaveProperty("html_body");
    expect(lastText()).toContain('> Bo Bcc: x (NZ) wrote:\n> <b>"Hi"</b> Approve here\n');
    expect(lastText()).toContain("… and 11 more.");
    expect(await callService(chip, "POST", WAITING_ENTRIES_PATH, { entries: "none" })).toBe(400);
  });
});
