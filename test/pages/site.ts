import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchBrowser, openTab, type Tab } from "../support/browser.ts";
import { freshAddress, type System, type SystemOptions, startSystem } from "../support/system.ts";

type TabOptions = NonNullable<Parameters<typeof openTab>[2]> & { origin?: "site" | "lan"; address?: string };

export const PAGE_PATHS = ["/", "/history", "/guestbook", "/console"];
export const PHONE = { width: 360, height: 740 };

/** One system and one browser for the enclosing suite. Tabs are closed after each test. */
export function useSite(options: SystemOptions = {}) {
  const tabs: Tab[] = [];
  const site = {
    system: undefined as unknown as System,
    browser: undefined as unknown as Browser,
    /** Each tab is a visitor of its own, from New Zealand. */
    async open(path: string, { origin = "site", address = freshAddress(), ...rest }: TabOptions = {}) {
      const extraHTTPHeaders =
        origin === "site" ? { "cf-connecting-ip": address, "cf-ipcountry": "NZ" } : undefined;
      const tab = await openTab(site.browser, site.system.urls[origin] + path, { extraHTTPHeaders, ...rest });
      tabs.push(tab);
      return tab;
    },
  };
  beforeAll(async () => {
    [site.system, site.browser] = await Promise.all([
      startSystem({ hasStaticAssets: true, ...options }),
      launchBrowser(),
    ]);
  });
  afterEach(async () => {
    const closing = tabs.splice(0);
    await Promise.all(closing.map((tab) => tab.close()));
    expect(closing.flatMap((tab) => tab.foreignRequests)).toEqual([]);
  });
  afterAll(async () => {
    await site.browser?.close();
    await site.system?.stop();
  });
  return site;
}

/** Polls the text of whatever matches, with runs of white space as single spaces. */
export function expectText(page: Page, selector: string) {
  return expect.poll(async () =>
    (await page.locator(selector).allInnerTexts()).join(" ").replace(/\s+/g, " ").trim(),
  );
}

const LAZY_PARTS =
  "#charts, #visitor-map, #photos, #changelog, #records, #months, #archives, #uptime, #threads";

/** Waits for the connection, then scrolls to each part of the page and waits for it to be filled. */
export async function seeWholePage(page: Page) {
  await expectText(page, "#connection").not.toBe("Connecting");
  for (const part of await page.locator(LAZY_PARTS).all()) {
    await part.evaluate((element) => element.scrollIntoView({ block: "nearest", behavior: "instant" }));
    // On the LAN, the uptime record hides its chapter instead.
    const isSettled = (element: Element) => element.childElementCount > 0 || !!element.closest("[hidden]");
    await expect.poll(() => part.evaluate(isSettled)).toBe(true);
  }
}
