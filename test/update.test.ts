import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { TRIAL_LIMIT_MS } from "../device/common/admin-api.ts";
import { nodeEngine } from "../device/sim/board/engine.ts";
import { makeFirmwareImage } from "../device/sim/testing/firmware-image.ts";
import { xsEngine } from "../device/sim/xs/xs-engine.ts";
import { startFirmware } from "../device/src/firmware.ts";
import { readGlass } from "../device/src/outputs/display/testing/read-glass.ts";
import { TRY_AGAIN_MS } from "../device/src/system/rescue/safe-mode.ts";
import { HEALTHY_MS } from "../device/src/system/update/trial.ts";
import { accessibilityProblems, describeInBrowser, launchBrowser, openTab } from "./support/browser.ts";
import { describeOnXs } from "./support/engines.ts";
import { openSocket } from "./support/raw-http.ts";
import { startResettable } from "./support/reset.ts";
import { withSkips } from "./support/skipping-engine.ts";

const newImage = (bytes = 20_000) => makeFirmwareImage(randomBytes(bytes));
const sha256Of = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** A system with time that can be skipped, whose boots die on opening an LED while `isBroken` is set. */
async function startChip(baseEngine = nodeEngine(startFirmware)) {
  const engine = withSkips(baseEngine, (board) => {
    if (chip.isBroken) board.io.openOutput = () => chip.chip.crash(new Error("a fault at boot"));
    return board;
  });
  const chip = { isBroken: false };
  return Object.assign(chip, await startResettable({ engine, mayCrash: true }), {
    skip: engine.skip,
    install: (body) => chip.admin("/_ota", { method: "POST", body }),
    status: async () => (await chip.admin("/admin/update")).json(),
    until: (status) => expect.poll(chip.status).toMatchObject(status),
  });
}

async function expectConfirmed(chip, image) {
  await chip.until({ state: "trial" });
  await chip.skip(HEALTHY_MS + 10_000);
  await chip.until({ state: "idle", last: { outcome: "confirmed", sha256: sha256Of(image) } });
}

/** Sends the head and the first half of an upload. */
async function sendHalf(chip, image) {
  const socket = await openSocket(chip.urls.lan);
  const login = Buffer.from(`admin:${chip.config.admin_pass}`).toString("base64");
  socket.write(
    `POST /_ota HTTP/1.1\r\nhost: localhost\r\nauthorization: Basic ${login}\r\ncontent-length: ${image.length}\r\n\r\n`,
  );
  socket.write(image.subarray(0, image.length / 2));
  await chip.until({ state: "receiving", receivedBytes: image.length / 2 });
  return socket;
}

describe("updates", () => {
  let chip;
  beforeAll(async () => {
    chip = await startChip();
  });
  beforeEach(() => chip.reset());
  afterAll(() => chip?.stop());

  test("the site serves during an upload, and half an image changes nothing", async () => {
    const image = newImage(1_500_000);
    const { boots } = chip.state();
    const socket = await sendHalf(chip, image);
    chip.writeCard("/www/meanwhile.txt", "still here");
    expect(await (await chip.visit("/meanwhile.txt")).text()).toBe("still here");
    expect((await chip.install(newImage())).status).toBe(409);
    socket.destroy();
    await chip.until({ state: "idle", last: { outcome: "failed" } });
    expect((await chip.install(image.subarray(0, 750_000))).status).toBe(422);
    expect(chip.state()).toMatchObject({ boots, update: { image: "factory" } });
  });

  test("nor does one for another chip, a stranger's, or a power cut in mid-upload", async () => {
    const refused = await chip.install(makeFirmwareImage(randomBytes(500_000), 5));
    expect([refused.status, await refused.text()]).toEqual([422, expect.stringContaining("ESP32-C3")]);
    expect((await chip.lan("/_ota", { method: "POST", body: newImage(8) })).status).toBe(401);
    expect((await chip.visit("/_ota", { method: "POST", body: newImage(8) })).status).toBe(404);
    await sendHalf(chip, newImage());
    await chip.powerCycle();
    expect(chip.state().update.image).toBe("factory");
    expect((await chip.status()).last.reason).toBe("The chip restarted during the upload.");
  });

  test("an image that crashes at boot gives way to the old one", async () => {
    chip.set({ updateCrashes: true });
    expect((await chip.install(newImage())).status).toBe(200);
    await chip.until({
      safeMode: false,
      last: { outcome: "rolled-back", reason: expect.stringContaining("crashed") },
    });
    expect(chip.state().update.image).toBe("factory");
  });

  test("so does one that cannot join Wi-Fi", async () => {
    await chip.install(newImage());
    await chip.until({ state: "trial" });
    chip.set({ wifi: false });
    await chip.skip(TRIAL_LIMIT_MS + 10_000);
    chip.set({ wifi: true });
    await chip.until({ last: { outcome: "rolled-back", reason: expect.stringContaining("Wi-Fi") } });
    expect(chip.state().update.image).toBe("factory");
  });

  test("a good one stays with no Worker, no card and a reboot asked for, until the owner goes back", async () => {
    const image = newImage();
    chip.set({ linkSilent: true, unplugged: ["card"] });
    await chip.install(image);
    await chip.until({ state: "trial" });
    const { boots } = chip.state();
    expect((await chip.admin("/admin/reboot", { method: "POST" })).status).toBe(200);
    await expectConfirmed(chip, image);
    expect(chip.state()).toMatchObject({
      boots: boots + 1,
      update: { image: sha256Of(image), onTrial: false },
    });
    chip.set({ linkSilent: false, unplugged: [] });
    expect((await chip.admin("/admin/rollback", { method: "POST" })).status).toBe(200);
    await expect.poll(() => chip.state().update.image).toBe("factory");
  });
});

async function crashIntoSafeMode(chip) {
  chip.isBroken = true;
  chip.chip.crash(new Error("a first fault"));
  await chip.until({ safeMode: true });
}

describeOnXs("safe mode on XS", () => {
  let chip;
  beforeAll(async () => {
    chip = await startChip(await xsEngine());
    await chip.reset();
  });
  afterAll(() => chip?.stop());

  test("offers logs and update behind the guard, tries again by itself, and ends with an update", async () => {
    await crashIntoSafeMode(chip);
    expect(chip.state()).toMatchObject({ crashes: 3, link: { up: false } });
    expect(readGlass(chip.hardware.bus.parts.oled)).toEqual(
      expect.arrayContaining(["Safe mode", "127.0.0.1"]),
    );
    expect((await chip.lan("/")).status).toBe(503);
    expect((await chip.lan("/admin/rescue")).status).toBe(401);
    expect((await chip.admin("/admin/files")).status).toBe(404);
    expect((await chip.admin("/admin")).headers.get("location")).toBe("/admin/rescue");
    expect(await (await chip.admin("/admin/errors.log")).text()).toContain("safe mode after 3 crashes");
    expect(await (await chip.admin("/admin/rescue")).text()).toMatch(
      /Safe mode\..*safe mode after.*<\/html>$/s,
    );

    await chip.skip(TRY_AGAIN_MS - 60_000);
    expect(chip.state().crashes).toBe(3);
    await chip.skip(180_000);
    await expect.poll(() => chip.state().crashes).toBe(4);
    await chip.until({ safeMode: true });

    const image = newImage();
    chip.isBroken = false;
    expect((await chip.install(image)).status).toBe(200);
    await expectConfirmed(chip, image);
    expect((await chip.lan("/")).status).toBe(200);
  });
});

describeInBrowser("the rescue page", () => {
  let chip;
  let browser;
  beforeAll(async () => {
    [chip, browser] = await Promise.all([startChip(), launchBrowser()]);
  });
  beforeEach(() => chip.reset());
  afterAll(() => Promise.all([chip?.stop(), browser?.close()]));

  async function open(options) {
    const httpCredentials = { username: "admin", password: chip.config.admin_pass };
    const tab = await openTab(browser, `${chip.urls.lan}/admin/rescue`, { httpCredentials, ...options });
    onTestFinished(tab.close);
    return tab;
  }

  test.each(["light", "dark"])(
    "fits a phone, is accessible and shows the log as text (%s)",
    async (colorScheme) => {
      chip.writeCard("/logs/errors.log", `${"an old line\n".repeat(900)}<img src=x> & ${"w".repeat(200)}\n`);
      const { page, errors, requests } = await open({ colorScheme, viewport: { width: 320, height: 640 } });
      expect(await page.locator("pre").first().textContent()).toMatch(
        /^(an old line\n){9,300}<img src=x> & w/,
      );
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
      expect(await accessibilityProblems(page)).toEqual([]);
      expect([errors, requests]).toEqual([[], ["/admin/rescue"]]);
    },
  );

  test("without JavaScript, fills an empty card and leaves safe mode", async () => {
    await crashIntoSafeMode(chip);
    rmSync(chip.cardPath("/www"), { recursive: true });
    const { page } = await open({ javaScriptEnabled: false });
    async function upload(folder, name, text, outcome) {
      await page.getByLabel("Folder").fill(folder);
      await page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
      await page.getByRole("button", { name: "Upload", exact: true }).click();
      await page.getByText(outcome).waitFor();
      await page.getByRole("link", { name: "Back to the rescue page" }).click();
    }
    await upload("/www", "index.html", "<p>Back again", "The file is in place.");
    const config = `${readFileSync(chip.cardPath("/config.txt"))}colour=red\n`;
    await upload("/www", "config.txt", config, "/www is public");
    expect(readdirSync(chip.cardPath("/www"))).toEqual(["index.html"]);
    await upload("/", "config.txt", config, 'unknown setting "colour"');
    chip.isBroken = false;
    await page.getByRole("button", { name: "Restart", exact: true }).click();
    await chip.until({ safeMode: false });
    expect(await (await chip.lan("/")).text()).toBe("<p>Back again");
  });

  test("without JavaScript or a card, explains a bad image, installs a good one and goes back", async () => {
    chip.set({ unplugged: ["card"] });
    await chip.powerCycle();
    const { page } = await open({ javaScriptEnabled: false });
    expect(await page.locator("dl").textContent()).toContain("Missing");
    const image = newImage();
    async function submit(sha256) {
      await page
        .locator("#image")
        .setInputFiles({ name: "a.bin", mimeType: "application/octet-stream", buffer: image });
      await page.getByLabel("SHA-256").fill(sha256);
      await page.getByRole("button", { name: "Install and restart" }).click();
    }
    await submit("0".repeat(64));
    expect(await page.getByRole("alert").textContent()).toContain("not the one given");
    await page.getByRole("link", { name: "Back to the rescue page" }).click();
    await submit(sha256Of(image));
    await page.getByRole("heading", { name: "Installed" }).waitFor();
    await chip.until({ state: "trial" });
    await page.getByRole("link", { name: "Back to the rescue page" }).click();
    expect(await page.getByRole("button", { name: /restart/i }).count()).toBe(0);
    await expectConfirmed(chip, image);
    await page.getByRole("link", { name: "Look again" }).click();
    await page.getByText("Installed and confirmed").waitFor();
    await page.getByRole("button", { name: "Go back to the firmware before" }).click();
    await page.getByRole("heading", { name: "Going back" }).waitFor();
    await expect.poll(() => chip.state().update.image).toBe("factory");
  });
});
