import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { ENCLOSURES, HOME_BUNDLE_PARTS } from "../../shared/src/bundles.ts";
import { describeInBrowser } from "../support/browser.ts";
import { listBilledRequests } from "./billing.ts";
import { CARD, NOW } from "./card.ts";
import { expectText, seeWholePage, useSite } from "./site.ts";

describeInBrowser("what the home page costs", () => {
  const site = useSite({ settings: { clock: NOW }, config: { site_title: "Thrifty" }, files: CARD });
  const visits = async () => (await (await site.system.lan("/stats")).json()).visitors;

  test("a new visitor is billed two requests for the first screen and three in all, and is counted", async () => {
    // The ticker needs a view to show, and its list may be a second old.
    await (await site.system.visit("/")).text();
    // A part that a cold chip is slow with would be left out, and fetched alone.
    for (const part of [...Object.values(ENCLOSURES).flat(), ...HOME_BUNDLE_PARTS])
      await (await site.system.visit(part)).text();
    const before = await visits();
    const first = ["/", "/_stream?with=frame,console"];
    expect(await listBilledRequests(site.browser, site.system.urls.site)).toEqual({
      firstScreen: first,
      wholePage: [...first, "/_home.json"],
      errors: [],
    });
    await expect.poll(visits).toBe(before + 1);
  });

  test("on a Worker that bundles nothing, the page fetches each part", async () => {
    const { page, requests } = await site.open("/", {
      async prepare(page) {
        await page.route("**/_stream?*", (route) =>
          route.continue({ url: `${site.system.urls.site}/_stream` }),
        );
        await page.route("**/_home.json", (route) => route.fulfill({ status: 404 }));
      },
    });
    await expectText(page, "#site-title").toBe("Thrifty");
    await page.locator("#ticker li").first().waitFor();
    await seeWholePage(page);
    await expectText(page, ".ranking li").toContain("Germany");
    await expectText(page, ".bars .readout").toMatch(/in all$/);
    expect(await page.getByText("Try again").count()).toBe(0);
    expect(requests).toEqual(expect.arrayContaining(["/site.json", "/console.json", "/countries"]));
  });

  test("the owner's icon takes the place of the standard one", async () => {
    const standard = readFileSync(site.system.cardPath("/www/favicon.svg"), "utf8");
    rmSync(site.system.cardPath("/www/favicon.svg.gz"));
    site.system.writeCard("/www/favicon.svg", standard.replace("<svg", '<svg id="own"'));
    await site.system.powerCycle();
    for (const origin of ["site", "lan"]) {
      const { page } = await site.open("/", { origin });
      await expect.poll(() => page.locator("link[rel=icon]").getAttribute("href")).toBe("/favicon.svg");
    }
  });
});
