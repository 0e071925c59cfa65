import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { launchBrowser, openTab } from "../support/browser.ts";
import { startResettable } from "../support/reset.ts";

/** Where the shared tab waits: on the same site, so that it keeps its process. */
const IDLE_PATH = "/ping";

/** What an owner does on a page of the panel. */
function asOwner(tab) {
  const { page } = tab;
  const bar = page.getByRole("complementary", { name: "Activity" });
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  return {
    ...tab,
    press,
    answer: (name) => press(name, page.getByRole("dialog")),
    async choose(button, files) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(button)]);
      await chooser.setFiles(
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: "",
          buffer: Buffer.from(content),
        })),
      );
    },
    /** Waits for the task that is under way, and gives what the panel says of it. */
    async outcome() {
      await bar.getByRole("button", { name: "Dismiss" }).waitFor();
      const text = await bar.locator("div").innerText();
      await press("Dismiss");
      return text.trim();
    },
  };
}

/**
 * One system and one browser for a file, and a new board for each test. A test fails if a script of the panel throws or
 * breaks its CSP.
 */
export function usePanel(options = {}) {
  let browser;
  let sharedTab;
  const tabs = [];
  /** Signs in by the address. `httpCredentials` would send every request past Playwright, and the cache. */
  async function openSharedTab() {
    const { urls, config } = panel.system;
    const tab = await openTab(browser, urls.lan + IDLE_PATH, { reducedMotion: "reduce" });
    const login = { username: config.admin_user, password: config.admin_pass };
    await tab.page.goto(Object.assign(new URL("/admin", urls.lan), login).href);
    await tab.page.goto(urls.lan + IDLE_PATH);
    return tab;
  }
  const panel = {
    system: undefined,
    /** Opens a section in a fresh profile. */
    async open(section, tabOptions = {}) {
      const { urls, config } = panel.system;
      const httpCredentials = { username: config.admin_user, password: config.admin_pass };
      const tab = await openTab(browser, `${urls.lan}/admin#${section}`, { httpCredentials, ...tabOptions });
      tabs.push(tab);
      return asOwner(tab);
    },
    /** Loads a section in a tab that the tests share, which spares Chromium a window and its processes. */
    async show(section, { colorScheme = "light", width = 1280 } = {}) {
      sharedTab ??= await openSharedTab();
      const { page } = sharedTab;
      await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize({ width, height: 800 })]);
      await page.goto(`${panel.system.urls.lan}/admin#${section}`);
      return asOwner(sharedTab);
    },
  };
  beforeAll(async () => {
    [panel.system, browser] = await Promise.all([startResettable(options), launchBrowser()]);
  });
  beforeEach(() => panel.system.reset());
  afterEach(async () => {
    const opened = tabs.splice(0);
    await Promise.all(opened.map((tab) => tab.close()));
    if (sharedTab) {
      await sharedTab.page.goto(panel.system.urls.lan + IDLE_PATH);
      await sharedTab.page.evaluate("try { localStorage.clear(); } catch {}");
      opened.push(sharedTab);
    }
    // Refusals and restarts are part of these tests, and the browser logs each.
    const faults = opened.flatMap(({ errors, foreignRequests }) => [
      ...errors.splice(0),
      ...foreignRequests.splice(0),
    ]);
    expect(faults.filter((line) => !line.startsWith("Failed to load resource"))).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), panel.system?.stop()]));
  return panel;
}
