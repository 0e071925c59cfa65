import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { expectText, PAGE_PATHS, PHONE, seeWholePage, useSite } from "./site.ts";

const REQUESTS_A_MINUTE = 60;
const MAX_LAYOUT_SHIFT = 0.02;

function totalLayoutShift() {
  const observer = new PerformanceObserver(() => {});
  observer.observe({ type: "layout-shift", buffered: true });
  return observer.takeRecords().reduce((total, shift) => total + shift.toJSON().value, 0);
}

describeInBrowser("every page, with a year of sample data", () => {
  const site = useSite({ demo: true });

  test.each([...PAGE_PATHS, "/no-such-page"])(
    "%s is sound on a dark phone and a light desktop",
    async (path) => {
      const { page, errors } = await site.open(path, {
        viewport: PHONE,
        colorScheme: "dark",
        reducedMotion: "reduce",
      });
      await seeWholePage(page);
      expect(await page.evaluate(totalLayoutShift)).toBeLessThan(MAX_LAYOUT_SHIFT);
      expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
        PHONE.width,
      );
      expect(await accessibilityProblems(page)).toEqual([]);

      await page.setViewportSize({ width: 1280, height: 800 });
      await page.emulateMedia({ colorScheme: "light" });
      expect(await accessibilityProblems(page)).toEqual([]);
      expect(await page.locator(".notice").count()).toBe(0);
      expect(errors).toEqual(PAGE_PATHS.includes(path) ? [] : [expect.stringMatching(/404.*no-such-page/)]);
    },
  );

  test("a tour of every page and range takes well under the rate limit", async () => {
    const { page, requests, errors } = await site.open("/");
    const choose = async (...names: string[]) => {
      for (const name of names) {
        await page.getByRole("radio", { name, exact: true }).check();
        await expect.poll(() => page.locator("[aria-busy]").count()).toBe(0);
      }
    };
    const goTo = async (name: string) => {
      await page.getByRole("navigation").getByRole("link", { name }).press("Enter");
      await expectText(page, "[aria-current]").toBe(name);
      await seeWholePage(page);
    };
    await seeWholePage(page);
    await choose("Week", "Month", "Humidity", "Day");
    await goTo("History");
    await choose("Weeks", "Years");
    await goTo("Guestbook");
    await goTo("Console");
    expect(requests.filter((path) => !path.startsWith("/assets/")).length).toBeLessThan(
      0.6 * REQUESTS_A_MINUTE,
    );
    expect(errors).toEqual([]);
  });

  test("without JavaScript, a phone's first screen leads to the plain page", async () => {
    const { page } = await site.open("/", { javaScriptEnabled: false, viewport: PHONE });
    const link = page.locator("a[href='/lite']").first();
    expect((await link.boundingBox()).y).toBeLessThan(PHONE.height);
    await link.click();
    await expectText(page, "main").toContain("Temperature");
  });

  test("the keyboard can skip to the content, and feeds are discoverable", async () => {
    const { page } = await site.open("/guestbook");
    for (const key of ["Tab", "Enter", "Tab"]) await page.keyboard.press(key);
    expect(await page.locator(":focus").getAttribute("name")).toBe("name");
    const feeds = await page.locator("link[type='application/rss+xml']").all();
    const answers = await Promise.all(
      feeds.map(async (feed) => site.system.visit(await feed.getAttribute("href"))),
    );
    for (const answer of answers) expect(await answer.text()).toContain(`<link>${site.system.urls.site}/`);
    expect(answers).toHaveLength(2);
  });
});
