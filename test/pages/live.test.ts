import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.ts";
import { ownerOf } from "../things/owner.ts";
import { expectText, PAGE_PATHS, seeWholePage, useSite } from "./site.ts";

const POLL_INTERVAL_MS = 30_000;

function setHidden(page: Page, hidden: boolean) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

describeInBrowser("pages and the live stream", () => {
  const site = useSite({ settings: { temperatureC: 20 } });

  test("a workbench slider changes the page, and a pulled sensor is marked", async () => {
    const { page, errors } = await site.open("/");
    await expectText(page, "#temperature .value").toBe("20.0°C");
    const workbench = await page.context().newPage();
    await workbench.goto(site.system.urls.workbench);
    await workbench.getByRole("slider", { name: /temperature/i }).fill("24");
    await expectText(page, "#temperature .value").toBe("24.0°C");
    expect(await page.locator("#temperature .trend").getAttribute("aria-label")).toBe("rising");

    site.system.set({ unplugged: ["bme280"] });
    await expectText(page, "#temperature .note").toBe("sensor degraded");
    expect(await page.locator(".degraded").count()).toBe(4);
    site.system.set({ unplugged: [] });
    expect(errors).toEqual([]);
  });

  test("a reading with a source is marked by that sensor, and CO₂ is no longer an estimate", async () => {
    const owner = ownerOf(site.system);
    const { page } = await site.open("/");
    await expectText(page, "#co2 dt").toMatch(/estimated/i);
    await owner.declare([
      { id: "meter", kind: "setting", default: 950, unit: "ppm" },
      { id: "co2", source: "meter" },
    ]);
    site.system.set({ unplugged: ["ccs811"] });
    await expectText(page, "#voc .note").toBe("sensor degraded");
    await expectText(page, "#co2").toMatch(/^CO₂ 950ppm.* lived in$/i);
    site.system.set({ unplugged: [] });
    await owner.declare([]);
  });

  test("every page shows a power cut with the data's age, and recovers without a reload", async () => {
    const tabs = await Promise.all(PAGE_PATHS.map((path) => site.open(path)));
    for (const { page } of tabs) await expectText(page, "#connection").toBe("Live");
    site.system.set({ power: false });
    for (const { page } of tabs) {
      await expectText(page, "#connection").toBe("Offline");
      await expectText(page, ".away").toMatch(/^The chip is away\. The latest data is \d+ \w+ old\.$/);
    }
    const [{ page: home }] = tabs;
    await home.locator("#changelog").scrollIntoViewIfNeeded();
    await expectText(home, "#changelog").toContain("The chip cannot answer just now.");

    site.system.set({ power: true });
    for (const [index, { page, requests }] of tabs.entries()) {
      await expectText(page, "#connection").toBe("Live");
      await expectText(page, ".away").toBe("");
      expect(requests.filter((path) => path === PAGE_PATHS[index])).toHaveLength(1);
    }
    await expect.poll(() => home.locator("#changelog button").count()).toBe(0);
  });

  test("the console lists the last 50 requests with flags, live, and can be paused", async () => {
    await site.system.waitForLink();
    const { page, errors } = await site.open("/console");
    await expectText(page, "#connection").toBe("Live");
    for (let visit = 0; visit < 52; visit++) await (await site.system.visit("/", { country: "BR" })).text();
    await expect.poll(() => page.locator("#requests li", { hasText: "Brazil" }).count()).toBe(50);
    expect(await page.locator("#requests li").count()).toBe(50);

    await page.getByRole("button", { name: "Pause" }).click();
    const witness = await site.system.watch();
    await site.system.visit("/history");
    await witness.next("console");
    await witness.close();
    await expectText(page, "#console-state").toBe("PAUSED");
    expect(await page.locator("#requests li", { hasText: "Brazil" }).count()).toBe(50);
    await page.getByRole("button", { name: "Resume" }).click();
    await expectText(page, "#requests li:first-child").toMatch(
      /^\d\d:\d\d:\d\d 🇳🇿New Zealand GET \/history 200$/,
    );
    expect(errors).toEqual([]);
  });

  test("a hidden tab closes its stream and asks for nothing, then catches up", async () => {
    const { page, requests } = await site.open("/console", { prepare: (page) => page.clock.install() });
    await page.locator("#requests li").first().waitFor();
    const closed = page.waitForEvent("requestfailed", (request) => request.url().includes("/_stream"));
    await setHidden(page, true);
    await closed;
    requests.length = 0;
    await page.clock.runFor(3 * POLL_INTERVAL_MS);
    await setHidden(page, false);
    await expect
      .poll(() => requests.filter((path) => !path.includes("/favicon")).sort())
      .toEqual(["/_stream", "/console.json"]);
  });

  test("without the stream it polls, says when nothing answers, and returns to the stream", async () => {
    const { page } = await site.open("/", {
      async prepare(page) {
        await page.clock.install();
        await page.route("**/_stream*", (route) => route.fulfill({ status: 503 }));
      },
    });
    await expectText(page, "#connection").toBe("Online");
    await page.route("**/stats", (route) => route.abort());
    await page.clock.fastForward(4 * POLL_INTERVAL_MS);
    await expectText(page, ".away").toBe("The site cannot be reached. The latest data is 2 minutes old.");
    await page.unrouteAll();
    await page.clock.fastForward(4 * POLL_INTERVAL_MS);
    await expectText(page, "#connection").toBe("Live");
  });
});

describeInBrowser("an empty card on the LAN, with no Worker", () => {
  const site = useSite({
    config: { worker_url: undefined, worker_key: undefined, device_key: undefined },
    // Just after a sample was due, since the first one sets every record.
    settings: { temperatureC: 20, clock: "2027-03-10T12:01:00Z" },
    waitsForLink: false,
  });

  test.each([
    ["/history", "Not set yet"],
    ["/guestbook", "The first page is blank."],
  ])("%s works and says what is empty", async (path, emptiness) => {
    const { page, errors } = await site.open(path, { origin: "lan" });
    await seeWholePage(page);
    await expectText(page, "#connection").toBe("Live");
    await page.getByText(emptiness).first().waitFor();
    expect(errors).toEqual([]);
  });

  test("a visit from the LAN is listed, and counts as no country", async () => {
    const { page, errors } = await site.open("/", { origin: "lan" });
    await seeWholePage(page);
    await expectText(page, "#visitor-map .ranking").toContain("Somewhere");
    await expectText(page, "#country-count").toBe("");
    expect(await (await site.system.lan("/stats")).json()).toMatchObject({ countries: 0 });
    await page.goto(`${site.system.urls.lan}/console`);
    await expectText(page, "#requests").toContain("/console");
    expect(errors).toEqual([]);
  });

  test("readings are polled when the WebSocket is refused, and drawings stand in for photos", async () => {
    const { page } = await site.open("/", {
      origin: "lan",
      async prepare(page) {
        await page.clock.install();
        await page.routeWebSocket("**/ws", (socket) => socket.close());
      },
    });
    await expectText(page, "#temperature .value").toBe("20.0°C");
    site.system.set({ temperatureC: 18 });
    await expect
      .poll(async () => (await (await site.system.lan("/stats")).json()).temperature.celsius)
      .toBeCloseTo(18, 1);
    await page.clock.fastForward(POLL_INTERVAL_MS);
    await expectText(page, "#temperature dd").toBe("18.0°C ↓");

    await page.locator("#photos").scrollIntoViewIfNeeded();
    await expect
      .poll(() => page.locator("#photos img").evaluate((image: HTMLImageElement) => image.naturalWidth))
      .toBeGreaterThan(0);
  });
});
