import { describe, expect, test } from "vitest";
import { text } from "../../net/http/responses.ts";
import { bootStation } from "../../net/wifi/testing/boot-station.ts";
import { ask } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { AdminGuard } from "../admin/guard.ts";
import { Watchdog } from "../watchdog/watchdog.ts";
import { SWITCH_DELAY_MS } from "./attempt.ts";
import { OPEN_AFTER_MS, Portal } from "./portal.ts";
import { IN_USE_MS, RETRY_EVERY_MS } from "./session.ts";

const MINUTE_MS = 60_000;
const SAVED = "# mine\nwifi_ssid=Attic\nwifi_pass=secret\nadmin_pass=correct horse\n";
const WIFI = { ssid: "Cellar", password: "long enough" };
const ADMIN = { admin_pass: "battery staple", admin_again: "battery staple" };

/** A chip whose saved network is out of range, or with `isNew` one that has no settings. */
function boot({ isNew = false, isOnTrial = false, inRange = false } = {}) {
  const open = new Set();
  const hold = (name) => open.add(name) && { address: "192.168.4.1", close: () => open.delete(name) };
  const card = new MemoryVolume(isNew ? {} : { "/config.txt": SAVED });
  const { core, station, radio, system } = bootStation({
    card,
    config: isNew ? { wifi_ssid: "" } : { admin_pass: "correct horse" },
    update: { isOnTrial: () => isOnTrial },
    network: { openUdp: (port) => (port === 53 ? hold("dns") : { send() {}, join() {}, close() {} }) },
    radio: {
      inRange,
      openAccessPoint: () => hold("access point"),
      scan: (done) => done([{ ssid: "Cellar", rssi: -50, secured: true }]),
    },
  });
  new Watchdog(core, station);
  const parts = { station, display: { pin: () => hold("notice") }, guard: new AdminGuard(core) };
  const portal = new Portal(core, parts, { handle: async () => text(404, "the site") });
  const visit = (url, { headers, ...options } = {}) =>
    ask(core, portal, url, {
      via: "lan",
      address: "192.168.4.2",
      headers: { host: "192.168.4.1", ...headers },
      ...options,
    });
  return { card, core, radio, system, open, visit, wait: (ms) => core.board.clock.advance(ms) };
}

async function bootOpen(options) {
  const chip = boot(options);
  await chip.wait(OPEN_AFTER_MS);
  expect(chip.open.size).toBe(3);
  return chip;
}

describe("opening", () => {
  test("is at once without settings, and after half a minute with them", async () => {
    const [fresh, moved] = [boot({ isNew: true }), boot()];
    await fresh.wait(0);
    await moved.wait(OPEN_AFTER_MS - 1);
    expect([fresh.open.size, moved.open.size]).toEqual([3, 0]);
  });

  test("never happens to a site that loses its router, or to an image on trial", async () => {
    const [working, onTrial] = [boot({ inRange: true }), boot({ isOnTrial: true })];
    await working.wait(1000);
    working.radio.drop();
    for (const chip of [working, onTrial]) await chip.wait(9 * MINUTE_MS);
    expect([working.open.size, onTrial.open.size]).toEqual([0, 0]);
  });

  test("is tried again if the radio refuses", async () => {
    const chip = boot({ isNew: true });
    const { openAccessPoint } = chip.radio;
    chip.radio.openAccessPoint = undefined;
    await chip.wait(0);
    chip.radio.openAccessPoint = openAccessPoint;
    await chip.wait(OPEN_AFTER_MS);
    expect(chip.open.size).toBe(3);
  });

  test("prints the password, and keeps it out of the log", async () => {
    const { system, card, core } = await bootOpen();
    const [, password] = /password (\w{10}) /.exec(system.printed.join());
    expect(`${card.text("/logs/errors.log")}${core.board.flash.text("/logs/errors.log")}`).not.toContain(
      password,
    );
  });
});

describe("the saved network", () => {
  test("is joined within seconds if the router was only slow to start, which closes the portal", async () => {
    const chip = await bootOpen();
    await chip.wait(3 * MINUTE_MS);
    chip.radio.inRange = true;
    await chip.wait(16_000);
    expect(chip.open.size).toBe(0);
    expect((await chip.visit("/setup")).text).toBe("the site");
    expect(chip.system.restarts).toBe(0);
  });

  test("is kept up as usual if it answers just as someone opens the portal", async () => {
    const chip = await bootOpen();
    const { length } = chip.radio.attempts;
    while (chip.radio.attempts.length === length) await chip.wait(50);
    chip.radio.inRange = true;
    await chip.visit("/setup");
    await chip.wait(100);
    expect(chip.open.size).toBe(0);
    chip.radio.drop();
    chip.radio.inRange = true;
    await chip.wait(1000);
    expect(chip.radio.status()).toBeDefined();
  });

  test("is later tried every five minutes, whatever phones probe", async () => {
    const chip = await bootOpen();
    for (let minute = 0; minute < 22; minute++) {
      await chip.visit("/generate_204", { headers: { host: "connectivitycheck.gstatic.com" } });
      await chip.wait(MINUTE_MS);
    }
    const minutes = chip.radio.attempts.map(({ atMs }) => Math.floor((atMs - OPEN_AFTER_MS) / MINUTE_MS));
    expect([...new Set(minutes)].filter((minute) => minute >= 5)).toEqual([5, 10, 15, 20]);
    expect(chip.system.restarts).toBe(0);
  });

  test("is left alone, as is the watchdog, while someone uses the portal", async () => {
    const chip = await bootOpen();
    const { length } = chip.radio.attempts;
    chip.radio.inRange = true;
    for (let visit = 0; visit < 8; visit++) {
      await chip.visit("/setup");
      await chip.wait(IN_USE_MS - MINUTE_MS);
    }
    expect([chip.radio.attempts.length, chip.system.restarts]).toEqual([length, 0]);
    await chip.wait(MINUTE_MS + RETRY_EVERY_MS);
    expect(chip.open.size).toBe(0);
  });
});

describe("the form", () => {
  test("is answered before the chip switches, and stored only once it has worked", async () => {
    const chip = await bootOpen();
    expect((await chip.visit("/setup", { form: { ...WIFI, ...ADMIN } })).text).toContain("is trying");
    chip.radio.inRange = true;
    await chip.wait(SWITCH_DELAY_MS - 1);
    expect(chip.radio.attempts.at(-1).ssid).toBe("Attic");
    await chip.wait(1);
    expect(chip.card.text("/config.txt")).toBe(SAVED);
    await chip.wait(100);
    expect(chip.card.text("/config.txt")).toBe(
      SAVED.replace("Attic", "Cellar").replace("secret", "long enough"),
    );
    expect([chip.open.size, chip.system.restarts]).toEqual([0, 1]);
  });

  test("takes the admin password on first boot, and a hidden, open network", async () => {
    const chip = await bootOpen({ isNew: true, inRange: true });
    await chip.visit("/setup", { form: { ssid: "Cellar", other: "Café #1 ", password: "", ...ADMIN } });
    await chip.wait(2000);
    expect(chip.card.text("/config.txt")).toBe("wifi_ssid=Café #1\nadmin_pass=battery staple\n");
  });

  test.each([
    ["Attic ", true],
    ["ATTIC", true],
    ["Attic", false],
    ["Attic 2", false],
  ])("when the saved Attic fails, a network %j nearby is named as the cause: %s", async (ssid, isNamed) => {
    const chip = await bootOpen();
    chip.radio.scan = (done) => done([{ ssid, rssi: -50, secured: true }]);
    const { text } = await chip.visit("/setup");
    expect(text).toContain("could not join “Attic”");
    expect(text.includes(`all count: choose “${ssid}”`)).toBe(isNamed);
  });

  test("takes a listed network whose name ends in a space", async () => {
    const chip = await bootOpen();
    await chip.visit("/setup", { form: { ...WIFI, ssid: "Home " } });
    chip.radio.inRange = true;
    await chip.wait(2000);
    expect(chip.radio.attempts.at(-1).ssid).toBe("Home ");
    expect(chip.card.text("/config.txt")).toContain('\n"wifi_ssid=Home "\n');
  });

  test.each([
    [false, "network not found"],
    [true, "no answer from the router"],
  ])("comes back with the reason, and the old settings stay (silent: %s)", async (silent, reason) => {
    const chip = await bootOpen();
    chip.radio.silent = silent;
    await chip.visit("/setup", { form: WIFI });
    await chip.wait(MINUTE_MS);
    const page = (await chip.visit("/setup")).text;
    expect(page).toContain(`could not join “Cellar”: ${reason}.`);
    expect(page).not.toContain(WIFI.password);
    expect(chip.card.text("/config.txt")).toBe(SAVED);
    Object.assign(chip.radio, { silent: false, inRange: true });
    await chip.wait(IN_USE_MS + RETRY_EVERY_MS);
    expect(chip.radio.attempts.at(-1)).toMatchObject({ ssid: "Attic", password: "secret" });
    expect(chip.open.size).toBe(0);
  });

  test.each([
    [{ ssid: "" }, "Choose a network"],
    [{ other: "é".repeat(17) }, "Wi-Fi network is longer than 32 bytes"],
    [{ password: "" }, "needs a password"],
    [{ password: "short" }, "8 to 63"],
    [{ password: "two lines\nadmin_user=x" }, "control characters"],
    [{ admin_pass: "a space behind " }, "end with a space"],
    [{ admin_pass: "short" }, "8 to 64"],
    [{ admin_pass: "password" }, "anyone would try"],
    [{ admin_again: "battery stable" }, "differ"],
    [{ other: "x".repeat(3000) }, "longer than"],
  ])("refuses bad form %# without touching the radio", async (change, reason) => {
    const chip = await bootOpen({ isNew: true });
    await chip.visit("/setup");
    const answer = await chip.visit("/setup", { form: { ...WIFI, ...ADMIN, ...change } });
    await chip.wait(MINUTE_MS);
    expect(answer.status).toBeGreaterThanOrEqual(400);
    expect(answer.text).toContain(reason);
    expect(chip.radio.attempts).toEqual([]);
  });

  test("says so if the card could not take the settings", async () => {
    const chip = await bootOpen();
    chip.card.full = true;
    expect((await chip.visit("/setup", { form: WIFI })).text).toContain("could not be saved");
  });

  test("is for clients of the access point, and for no other site", async () => {
    const chip = await bootOpen();
    const post = async (options) => (await chip.visit("/setup", { form: WIFI, ...options })).status;
    expect(await post({ address: "192.168.40.2" })).toBe(404);
    expect(await post({ via: "link" })).toBe(404);
    expect(await post({ headers: { origin: "http://example.com" } })).toBe(403);
    expect(await post({ headers: { host: "example.com", origin: "http://example.com" } })).toBe(302);
    chip.radio.status = () => ({ address: "192.168.4.77" });
    expect(await post()).toBe(404);
    await chip.wait(MINUTE_MS);
    expect(chip.radio.attempts.filter(({ ssid }) => ssid !== "Attic")).toEqual([]);
  });
});
