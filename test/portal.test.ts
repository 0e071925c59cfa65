import { Resolver } from "node:dns/promises";
import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { nodeEngine } from "../device/sim/board/engine.ts";
import { startFirmware } from "../device/src/firmware.ts";
import { readGlass } from "../device/src/outputs/display/testing/read-glass.ts";
import { OPEN_AFTER_MS } from "../device/src/system/portal/portal.ts";
import { accessibilityProblems, describeInBrowser, launchBrowser, openTab } from "./support/browser.ts";
import { describeOnXs } from "./support/engines.ts";
import { askRaw } from "./support/raw-http.ts";
import { withSkips } from "./support/skipping-engine.ts";
import { startSystem } from "./support/system.ts";

const HOME = { ssid: `Bo's "<b>&amp;</b>" café`, password: "open sesame", rssi: -48 };
const NETWORKS = [
  { ssid: "Library", password: "", rssi: -80 },
  HOME,
  { ssid: "W".repeat(32), password: "neighbour", rssi: -70 },
  { ...HOME, rssi: -85 },
];
const PROBES = [
  ["captive.apple.com", "/hotspot-detect.html"],
  ["connectivitycheck.gstatic.com", "/generate_204"],
  ["www.msftconnecttest.com", "/connecttest.txt"],
  ["www.msftconnecttest.com", "/redirect"],
  ["www.msftncsi.com", "/ncsi.txt"],
];
const PHONE = { viewport: { width: 320, height: 640 } };

async function startNewChip(engine) {
  const system = await startSystem({
    engine,
    config: false,
    waitsForLink: false,
    settings: { networks: NETWORKS },
  });
  await vi.waitUntil(() => system.state().network.udpPorts[53], 30_000);
  return system;
}

async function expectOn(system, ssid) {
  await expect.poll(system.state).toMatchObject({ boots: 2, network: { ssid, accessPoint: null } });
  expect(system.state().network.udpPorts[53]).toBeUndefined();
  expect((await system.lan("/setup")).status).toBe(404);
}

describeOnXs("first boot on XS", () => {
  let system;
  beforeAll(async () => {
    system = await startNewChip("xs");
  });
  afterAll(() => system?.stop());

  test("shows the password, captures every name and probe, and takes the settings", async () => {
    const { accessPoint, udpPorts } = system.state().network;
    const shown = expect.arrayContaining([accessPoint.password, `Join ${accessPoint.ssid}`]);
    await expect.poll(() => readGlass(system.hardware.bus.parts.oled)).toEqual(shown);
    expect(system.hardware.serialLog.join()).toContain(accessPoint.password);

    const resolver = new Resolver();
    resolver.setServers([`127.0.0.1:${udpPorts[53]}`]);
    await expect(resolver.resolve6("example.test")).rejects.toMatchObject({ code: "ENODATA" });
    for (const [host, path] of PROBES) {
      expect(await resolver.resolve4(host)).toEqual(["127.0.0.1"]);
      const { status, headers } = await askRaw(system.urls.lan, path, { host });
      expect([status, headers.location]).toEqual([302, "http://127.0.0.1/setup"]);
    }

    expect(await (await system.lan("/setup")).text()).toContain("Library");
    const body = new URLSearchParams({ ...HOME, admin_pass: "pässwörd 1", admin_again: "pässwörd 1" });
    expect((await system.lan("/setup", { method: "POST", body })).status).toBe(200);
    await expectOn(system, HOME.ssid);
    const authorization = `Basic ${Buffer.from("admin:pässwörd 1").toString("base64")}`;
    expect((await system.lan("/admin/update", { headers: { authorization } })).status).toBe(200);
  });
});

describeInBrowser("the portal", () => {
  let browser;
  let system;
  beforeAll(async () => {
    [browser, system] = await Promise.all([launchBrowser(), startNewChip("node")]);
  });
  afterAll(() => Promise.all([browser?.close(), system?.stop()]));

  async function open({ urls }, options) {
    const tab = await openTab(browser, urls.lan, { ...PHONE, ...options });
    onTestFinished(tab.close);
    return tab;
  }

  async function join(page, password, adminPassword) {
    await page.getByLabel(HOME.ssid).check();
    await page.getByLabel("Wi-Fi password").fill(password);
    if (adminPassword)
      for (const label of ["Admin password", "again"]) await page.getByLabel(label).fill(adminPassword);
    await page.getByRole("button", { name: "Join" }).click();
    await page.getByRole("heading", { name: "Joining" }).waitFor();
  }

  test.each(["light", "dark"])(
    "lists the networks as text, on a phone, accessibly (%s)",
    async (colorScheme) => {
      const { page, errors, foreignRequests } = await open(system, { colorScheme });
      expect(await page.locator("bdi").allTextContents()).toEqual([HOME.ssid, "W".repeat(32), "Library"]);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.viewport.width);
      expect(await accessibilityProblems(page)).toEqual([]);
      expect([errors, foreignRequests]).toEqual([[], []]);
    },
  );

  test("finds a router that was switched on late", async () => {
    const { page } = await open(system, { javaScriptEnabled: false });
    system.set({ networks: [...NETWORKS, { ssid: "Shed", password: "", rssi: -60 }] });
    await page.getByRole("link", { name: "Scan again" }).click();
    await page.getByLabel("Shed").check();
    system.set({ networks: NETWORKS });
    await page.getByRole("link", { name: "Scan again" }).click();
    await page.getByLabel("Shed").waitFor({ state: "detached" });
  });

  test("without JavaScript, explains a wrong password and then takes the right one", async () => {
    const system = await startNewChip("node");
    onTestFinished(system.stop);
    const { page } = await open(system, { javaScriptEnabled: false });
    await join(page, "open barley", "battery staple");
    await expect.poll(() => system.log.join()).toContain("wrong password");
    await page.getByRole("button", { name: "See what went wrong" }).click();
    expect(await page.getByRole("alert").textContent()).toBe(
      `The chip could not join “${HOME.ssid}”: wrong password.`,
    );
    expect(existsSync(system.cardPath("/config.txt"))).toBe(false);
    await join(page, HOME.password, "battery staple");
    await expectOn(system, HOME.ssid);
  });

  test("moves a site to a new router, and changes nothing else", async () => {
    const engine = withSkips(nodeEngine(startFirmware));
    const moved = await startSystem({ engine, waitsForLink: false, settings: { networks: NETWORKS } });
    onTestFinished(moved.stop);
    const otherSettings = () => readFileSync(moved.cardPath("/config.txt"), "utf8").replace(/^wifi_.*/gm, "");
    const before = otherSettings();
    await engine.skip(OPEN_AFTER_MS);
    await expect.poll(() => moved.state().network.accessPoint).not.toBeNull();
    const { page } = await open(moved, { javaScriptEnabled: false });
    expect(await page.getByRole("alert").textContent()).toContain("“simulated”");
    expect(await page.getByLabel("Admin password").count()).toBe(0);
    expect((await moved.lan("/admin/rescue")).status).toBe(401);
    await join(page, HOME.password);
    await expectOn(moved, HOME.ssid);
    await moved.waitForLink();
    expect((await moved.visit("/setup")).status).toBe(404);
    expect(otherSettings()).toBe(before);
  });
});
