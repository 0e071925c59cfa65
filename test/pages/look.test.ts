import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { NOW } from "./card.ts";
import { expectText, PHONE, useSite } from "./site.ts";

const guide = readFileSync(new URL("../../docs/guide/your-site.md", import.meta.url), "utf8");
const example = (language: string) => guide.split(`\`\`\`${language}\n`)[1].split("\n```")[0];
const SETTINGS = Object.fromEntries(
  example("ini")
    .split("\n")
    .map((line) => line.split("=")),
);

describeInBrowser("the guide's look, on a board without the default sensors", () => {
  const site = useSite({
    settings: { clock: NOW, unplugged: ["bme280", "ccs811"], humidityPercent: 40 },
    config: SETTINGS,
    files: {
      "/www/theme.css": example("css"),
      "/things.json": JSON.stringify({ things: [{ id: "shed", name: "Shed", kind: "sht3x", public: true }] }),
    },
  });

  test("the home page has the owner's words, colours and sections, and no empty reading", async () => {
    const { page, errors } = await site.open("/", { viewport: PHONE });
    await expectText(page, "#room-heading").toBe("THE SITE");
    await expectText(page, "h1, h2:visible").toBe("Made in the shed. From the bench THE SITE THE CHIP");
    await expectText(page, "nav a").toBe("Now History Guestbook Console About Code");
    await expectText(page, ".board").not.toMatch(/no reading|–/);
    expect(await page.locator("#site-title").evaluate((name) => name.scrollWidth - name.clientWidth)).toBe(0);
    for (const [colorScheme, paper] of [
      ["light", "rgb(255, 255, 255)"],
      ["dark", "rgb(20, 16, 31)"],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(
        paper,
      );
      expect(await accessibilityProblems(page)).toEqual([]);
    }
    expect(errors).toEqual([]);
  });

  test("the history page leaves out what was never measured", async () => {
    const { page, errors } = await site.open("/history");
    await expectText(page, "#records dt").toBe("Busiest day Longest awake");
    await expectText(page, "#archives thead").toBe("Period Visits Notes");
    await page.locator("#readings").evaluate((part) => part.scrollIntoView());
    await page.locator("#readings-chapter").waitFor({ state: "hidden" });
    expect(errors).toEqual([]);
  });

  test("the plain pages take the theme, and every channel of the owner's sensor is shown", async () => {
    const text = async (path: string, init?: RequestInit) => (await site.system.visit(path, init)).text();
    await expect
      .poll(async () => (await (await site.system.visit("/stats")).json()).things?.[1])
      .toMatchObject({ id: "shed.humidity", value: 40 });
    const lite = await text("/lite");
    expect(lite).toContain("<dt>Shed humidity</dt><dd>40\u00a0%</dd>");
    expect(lite).not.toContain("Pressure");
    const refusal = await text("/guestbook/submit", {
      method: "POST",
      headers: { accept: "text/html" },
      body: new URLSearchParams({ name: "Ada" }),
    });
    for (const html of [lite, refusal]) expect(html).toContain('href="/theme.css"');
    expect(await text("/status-wide.svg")).toMatch(/live, -\d+ dBm, \d+ KiB free, up/);
  });
});
