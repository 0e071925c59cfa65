import type { Browser } from "playwright-core";
import { openTab } from "../support/browser.ts";
import { freshAddress } from "../support/system.ts";

const FIRST_SCREEN = ["#ticker li", "html[data-connection=live]"];
const LOWER_PARTS = [
  ["#charts", ".bars .readout"],
  ["#visitor-map", ".world"],
  ["#photos", "img"],
  ["#changelog", "*"],
] as const;

/**
 * Reads the home page with an empty cache, and lists the requests that no static asset answered, as those are
 * billed. `settle` waits for any that come late.
 */
export async function listBilledRequests(
  browser: Browser,
  site: string,
  settle = async (): Promise<void> => {},
) {
  const unbilled = new Set<string>();
  const tab = await openTab(browser, site, {
    viewport: { width: 1280, height: 800 },
    extraHTTPHeaders: { "cf-connecting-ip": freshAddress() },
    prepare: async (page) =>
      page.on("response", (response) => {
        if (response.headers()["x-served-by"] === "static") unbilled.add(new URL(response.url()).pathname);
      }),
  });
  const { page, requests } = tab;
  try {
    for (const part of FIRST_SCREEN) await page.locator(part).first().waitFor();
    await settle();
    const firstCount = requests.length;
    for (const [part, content] of LOWER_PARTS) {
      await page.locator(part).scrollIntoViewIfNeeded();
      await page.locator(`${part} ${content}`).first().waitFor();
    }
    await page
      .locator("#photos img")
      .first()
      .evaluate((image: { decode(): Promise<void> }) => image.decode());
    await settle();
    // The browser fetches an icon by itself, and Playwright does not always report that.
    const icon = (await page.locator("link[rel=icon]").getAttribute("href")) ?? "/favicon.ico";
    const unreported = requests.includes(icon) ? [] : [icon];
    const billed = (paths: string[]): string[] =>
      [...paths, ...unreported].filter((path) => !unbilled.has(path));
    return {
      firstScreen: billed(requests.slice(0, firstCount)),
      wholePage: billed(requests),
      errors: tab.errors,
    };
  } finally {
    await tab.close();
  }
}
