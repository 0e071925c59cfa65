import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { expectText, PHONE, seeWholePage, useSite } from "./site.ts";

describeInBrowser("what the edge adds to the pages", () => {
  const site = useSite({ config: { location: "Oslo", latitude: 59.913868, longitude: 10.752245 } });
  const setMaintenance = (fields) =>
    site.system.admin("/admin/maintenance", { method: "POST", body: new URLSearchParams(fields) });

  test("the home page shows the weather outside", async () => {
    const { page } = await site.open("/");
    await expectText(page, "#weather").toMatch(/^OUTSIDE, OSLO .*14 °C .*Humidity 62%.*Open-Meteo\.com$/);
  });

  test("every badge is an image that a browser can draw", async () => {
    const { page } = await site.open("/ping");
    const label = encodeURIComponent('<&"😀\uffff');
    const styles = ["flat", "flat-square", "plastic", "for-the-badge", "social"];
    const urls = styles.map((style) => `/status.svg?style=${style}&label=${label}`);
    const heights = await page.evaluate(
      (sources) =>
        Promise.all(
          sources.map(async (src) => {
            const image = Object.assign(new Image(), { src });
            await image.decode();
            return image.naturalHeight;
          }),
        ),
      [...urls, `/status-wide.svg?label=${label}`],
    );
    expect(heights).toEqual([20, 20, 18, 28, 20, 78]);
  });

  test("without JavaScript, a note that meets maintenance is still there after going back", async () => {
    const { page } = await site.open("/guestbook", { javaScriptEnabled: false });
    await page.getByLabel("Name").fill("Ada");
    await page.getByLabel("Message").fill("A long thought");
    await setMaintenance({ minutes: 5 });
    await page.locator("#sign [type=submit]").click();
    await expectText(page, "main").toMatch(/Down for maintenance.*Back button/);
    await page.goBack();
    await expect.poll(() => page.getByLabel("Message").inputValue()).toBe("A long thought");
    await setMaintenance({ minutes: 0 });
  });

  test("the maintenance page is accessible, and gives way to the site by itself", async () => {
    await setMaintenance({ minutes: 5, message: "<b>Dusting</b>" });
    const { page } = await site.open("/", { viewport: PHONE, prepare: (page) => page.clock.install() });
    await expectText(page, "blockquote").toBe("<b>Dusting</b>");
    expect(await accessibilityProblems(page)).toEqual([]);
    await setMaintenance({ minutes: 0 });
    await page.clock.fastForward(61_000);
    await page.locator("#connection").waitFor();
  });

  test("an open page says that there is maintenance, and carries on after it", async () => {
    const { page, requests } = await site.open("/guestbook");
    await expectText(page, "#connection").toBe("Live");
    await setMaintenance({ minutes: 5 });
    await expectText(page, "#connection").toBe("Maintenance");
    await expectText(page, ".away").toMatch(/^The site is closed for maintenance\./);
    await page.getByRole("searchbox").fill("tea");
    await page.keyboard.press("Enter");
    await expectText(page, "#threads").toContain("cannot answer");
    await setMaintenance({ minutes: 0 });
    await expectText(page, "#threads").toBe("No note mentions “tea”.");
    await expectText(page, "#connection").toBe("Live");
    expect(requests.filter((path) => path === "/guestbook")).toHaveLength(1);
  });

  test("a part that failed with no outage is tried again, and a script that was lost is loaded", async () => {
    const { page } = await site.open("/", {
      async prepare(page) {
        await page.clock.install();
        await page.route(/\/(_home\.json|changelog\.json|assets\/world)/, (route) => route.abort());
      },
    });
    for (const part of ["#visitor-map", "#changelog"]) {
      await page.locator(part).scrollIntoViewIfNeeded();
      await expectText(page, part).toContain("could not be reached");
    }
    await page.unrouteAll();
    await page.clock.fastForward(60_000);
    await expectText(page, "#changelog").toBe("Nothing has changed yet.");
    await Promise.all([page.waitForEvent("load"), page.locator("#visitor-map button").click()]);
    await page.locator("#visitor-map").scrollIntoViewIfNeeded();
    await page.locator("#visitor-map svg").waitFor();
  });

  test("the uptime record and the footer are made afresh after an outage, and the LAN has no record", async () => {
    const { page, errors } = await site.open("/history");
    await expectText(page, "#uptime").toMatch(/^100/);
    await seeWholePage(page);
    appendFileSync(site.system.cardPath("/config.txt"), "\ncontact=example.org/me\n");
    await site.system.powerCycle();
    await page.locator('#site-contact[href="https://example.org/me"]').waitFor();
    await expectText(page, "#uptime").toMatch(/^\d+\.\d\d% since .* UTC \d+ seconds? down$/);
    expect(await page.locator("#uptime .days span").count()).toBe(90);
    expect(await page.locator("#uptime .days span").last().getAttribute("title")).toMatch(
      /%, \d+ seconds? down/,
    );
    expect(errors).toEqual([]);
    const lan = await site.open("/history", { origin: "lan" });
    await lan.page.locator("#uptime-chapter").waitFor({ state: "hidden" });
  });
});
