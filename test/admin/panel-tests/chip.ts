import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_CONFIG } from "../../../device/common/config/keys.ts";
import { makeFirmwareImage } from "../../../device/sim/testing/firmware-image.ts";
import { HISTORY_FORMAT } from "../../../device/src/helloesp/names/history.ts";
import { accessibilityProblems, ROUTER_NAME } from "../../support/browser.ts";

const OLD_DAY = `${HISTORY_FORMAT.header}\r\n2025-01-02T09:05:00+0000,50,122,41,19.25,68,40,1013,0,,32,19,66,-58,30,7\r\n`;

export const CHIP_FILES = { "/logs/2025/2025-01-02.csv": OLD_DAY };

export function testChipCare(panel) {
  test.each([
    ["light", 1280],
    ["dark", 320],
  ])("every section is accessible and fits, %s at %i px", async (colorScheme, width) => {
    const { page } = await panel.show("", { colorScheme, width });
    const links = page.getByRole("navigation", { name: "Sections" }).getByRole("link");
    await links.first().waitFor();
    for (const link of await links.all()) {
      await link.press("Enter");
      await page.getByRole("heading", { level: 1, name: await link.innerText() }).waitFor();
      await expect.poll(() => page.getByText("Asking the chip").count()).toBe(0);
      expect(await accessibilityProblems(page), page.url()).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth"), page.url()).toBeLessThanOrEqual(
        width,
      );
    }
  });

  test("shows the sparklines, why the link last failed, and a cure for each failed test", async () => {
    const { system } = panel;
    const { page, press, outcome } = await panel.show("overview");
    await page.getByRole("img", { name: /^Free heap: \d/ }).waitFor();
    await page.getByRole("img", { name: /^Wi-Fi signal: −\d/ }).waitFor();
    const row = (name) => page.getByRole("listitem").filter({ hasText: name });
    await expect.poll(async () => (await (await system.lan("/stats")).json()).sensors.bme_ok).toBe(true);
    await press("Run self-test");
    await outcome();
    for (const name of ["Card", "I2C bus", "BME280", "Link", "Heap"])
      expect(await row(name).innerText()).toContain("Pass");
    await page.getByText(/^Last run: .*\d\d:\d\d$/).waitFor();

    system.set({ unplugged: ["bme280"], cardFull: true });
    await expect
      .poll(async () => (await (await system.lan("/stats")).json()).sensors.degraded)
      .toContain("bme280");
    await press("Run self-test");
    expect(await outcome()).toMatch(/^2 failures/);
    expect(await row("BME280").innerText()).toMatch(/Fail.*SDA on pin 21/s);
    expect(await row("Card").innerText()).toMatch(/Fail.*full.*Delete files/s);
    expect(readdirSync(system.cardPath("/.uploads"))).toEqual([]);

    system.set({ unplugged: [], cardFull: false, wifi: false });
    await system.waitForLink(false);
    system.set({ wifi: true });
    await system.waitForLink();
    await page.reload();
    await page.getByText(/^Last failure: \w/).waitFor();
  });

  test("shows a day of the sensor log and the errors, and clears those", async () => {
    appendFileSync(panel.system.cardPath("/logs/errors.log"), "unknown | hw | a <b>loose</b> wire\n");
    const { page, press, answer, outcome } = await panel.show("logs");
    await page.getByLabel("Day").selectOption("2025-01-02");
    await page.getByRole("row", { name: /^09:05 50 122 41 19.25 68 40 1013 0 – 32/ }).waitFor();
    await page.getByRole("columnheader", { name: "humidity percent" }).waitFor();
    await page.getByText("a <b>loose</b> wire").waitFor();
    await press("Clear");
    await answer("Clear");
    await outcome();
    await page.getByText("loose").waitFor({ state: "detached" });
  });

  test("exports the counters and resets them", async () => {
    const visitors = async () => (await (await panel.system.lan("/stats")).json()).visitors;
    await (await panel.system.visit("/")).text();
    const { page, press, answer, outcome } = await panel.show("system");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Export state").click(),
    ]);
    const state = JSON.parse(readFileSync(await download.path(), "utf8"));
    expect(state).toMatchObject({ visitors_total: 1, countries: [{ code: "NZ", count: 1 }] });
    await press("Reset visitors");
    await answer("Cancel");
    expect(await visitors()).toBe(1);
    await press("Reset visitors");
    await answer("Reset");
    await outcome();
    expect(await visitors()).toBe(0);
  });

  test("lists the most-read pages and the referring sites, and clears them", async () => {
    const headers = { referer: "https://news.example/item?id=1" };
    await (await panel.system.visit("/guestbook", { headers })).text();
    const { page, press, answer } = await panel.show("visitors");
    const list = (name) => page.getByRole("region", { name, exact: true });
    await list("Most-read pages").getByText("/guestbook").waitFor();
    await list("Referring sites").getByText("news.example", { exact: true }).waitFor();
    await press("Clear");
    await answer("Clear");
    await list("Referring sites").getByText("None in this month.").waitFor();
  });

  test("has a field for every setting, points at a mistake, saves and restarts", async () => {
    const { system } = panel;
    const before = readFileSync(system.cardPath("/config.txt"), "utf8");
    const { page, press, answer, outcome } = await panel.show("settings");
    await page.getByLabel("Title").fill("The attic");
    expect((await page.locator(".caption code").allInnerTexts()).sort()).toEqual(
      Object.keys(DEFAULT_CONFIG).sort(),
    );
    await page.getByLabel("Time zone").fill("Mars");
    await press("Save");
    expect(await outcome()).toMatch(/^Nothing was saved: timezone/);
    await page.locator("#timezone[aria-invalid=true]:focus").waitFor();

    await page.getByRole("link", { name: "Logs" }).click();
    await page.getByRole("heading", { name: "Errors" }).waitFor();
    await page.getByRole("link", { name: "Settings" }).click();
    await page.getByText("2 changes not saved.").waitFor();

    await page.getByLabel("Time zone").fill("Europe/Oslo");
    await press("Save");
    expect(await outcome()).toMatch(/^Saved/);
    const after = `${before.replace("UTC0", "Europe/Oslo")}site_title=The attic\n`;
    expect(readFileSync(system.cardPath("/config.txt"), "utf8")).toBe(after);
    await press("Restart now");
    await answer("Restart");
    expect(await outcome()).toBe("The chip has restarted.");
    expect((await (await system.lan("/site.json")).json()).title).toBe("The attic");
  });

  test("refuses the passwords that the portal refuses, and keeps quotes and spaces as typed", async () => {
    const { page, press, answer, outcome } = await panel.show("settings");
    const title = '"Hi" said the "chip"';
    const typed = {
      wifi_pass: "abc",
      admin_pass: "a",
      timezone: "UTC+2",
      site_title: title,
      wifi_ssid: "Home ",
    };
    for (const [key, text] of Object.entries(typed)) await page.locator(`#${key}`).fill(text);
    await page.getByText("This starts or ends with a space").waitFor();
    await press("Save");
    await page.getByLabel("The same again").fill("a");
    await answer("Change");
    expect(await outcome()).toMatch(/^Nothing was saved: wifi_pass needs 8 .*admin_pass needs 8/s);

    await page.locator("#wifi_pass").fill("long enough");
    await page.locator("#admin_pass").clear();
    await press("Save");
    expect(await outcome()).toMatch(/^Saved/);
    await page.getByText(/It is \d\d:\d\d there, 02:00 behind UTC/).waitFor();
    expect(await page.getByLabel("Title").inputValue()).toBe(title);
    expect(await page.locator("#wifi_ssid").inputValue()).toBe("Home ");
  });

  test("works under the name that a home router gives the chip", async () => {
    const { urls } = panel.system;
    const { page, press, outcome, foreignRequests } = await panel.open("settings");
    await page.goto(Object.assign(new URL("/admin#settings", urls.lan), { hostname: ROUTER_NAME }).href);
    await page.getByLabel("Other addresses").fill("wall.example.net");
    await press("Save");
    expect(await outcome()).toMatch(/^Saved/);
    expect(new Set(foreignRequests.splice(0).map((url) => new URL(url).hostname))).toEqual(
      new Set([ROUTER_NAME]),
    );
  });

  test("warns that settings saved without the card do not last", async () => {
    const { system } = panel;
    system.set({ unplugged: ["card"] });
    await system.powerCycle();
    const { page } = await panel.show("settings");
    await page.getByText("The card is out. Once it is back").waitFor();
  });

  test("changes the admin password only if it is typed twice, and carries on with the new one", async () => {
    const { system } = panel;
    const before = readFileSync(system.cardPath("/config.txt"), "utf8");
    const password = "größer #als: vorher";
    // A profile of its own, as the browser remembers a login.
    const { page, press, answer, outcome } = await panel.open("settings");
    async function saveWith(repeated) {
      await press("Save");
      await page.getByLabel("The same again").fill(repeated);
      await answer("Change");
      return outcome();
    }
    await page.getByLabel("Admin password").fill(password);
    expect(await saveWith("a slip")).toBe("Nothing was saved: the two admin passwords differ.");
    expect(readFileSync(system.cardPath("/config.txt"), "utf8")).toBe(before);
    expect(await saveWith(password)).toMatch(/^Saved/);

    // What the owner will type when the browser asks.
    await page.context().setHTTPCredentials({ username: "admin", password });
    await press("Restart now");
    await answer("Restart");
    expect(await outcome()).toBe("The chip has restarted.");
    await page.getByText("Saving keeps the comments").waitFor();
    expect((await system.admin("/admin/info")).status).toBe(401);
  });

  test("turns down a bad image, installs a good one, and goes back", async () => {
    const { page, press, answer, choose, outcome } = await panel.show("system");
    await choose("Install an image", { "cat.bin": "meow".repeat(1000) });
    await answer("Install");
    expect(await outcome()).toMatch(/image/);
    await choose("Install an image", { "new.bin": makeFirmwareImage(Buffer.alloc(50_000, 7)) });
    await answer("Install");
    expect(await outcome()).toMatch(/is running, and confirms itself/);
    await page.getByText("On trial").waitFor();
    await press("Go back");
    await answer("Go back");
    expect(await outcome()).toBe("The earlier firmware is running.");
  });
}
