import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { chipsite, ROOT } from "../cli/support/run.ts";
import { describeInBrowser, launchBrowser, openTab } from "../support/browser.ts";
import { startSystem } from "../support/system.ts";

describeInBrowser("examples/blog, built by Vite", () => {
  let folder;
  let system;
  let browser;

  beforeAll(async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "chipsite-blog-")));
    const filter = (path) => !/blog[/\\](node_modules|dist|generated|\.chipsite)$/.test(path);
    cpSync(join(ROOT, "examples/blog"), folder, { recursive: true, filter });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    await build({ configFile: join(folder, "vite.config.mjs"), configLoader: "native", logLevel: "error" });
    [system, browser] = await Promise.all([startSystem({ installsSite: false }), launchBrowser()]);
    cpSync(system.cardPath("config.txt"), join(folder, "config.txt"));
    const { code, err } = await chipsite("push", "--dir", folder, "--host", system.urls.lan);
    expect([code, err.split("\n").filter((line) => !/^ *\d+% /.test(line))]).toEqual([0, []]);
  });

  afterAll(async () => {
    await Promise.all([browser?.close(), system?.stop()]);
    rmSync(folder, { recursive: true, force: true });
  });

  /** Follows the links as a reader would. */
  async function read(origin, { isSignedIn = false } = {}) {
    const failures = [];
    const tab = await openTab(browser, "about:blank", {
      httpCredentials: { username: system.config.admin_user, password: system.config.admin_pass },
    });
    onTestFinished(() => tab.close());
    const { page } = tab;
    if (isSignedIn) {
      const panel = await page.context().newPage();
      await panel.goto(`${origin}/admin`);
      await panel.close();
    }
    page.on("requestfailed", (request) => failures.push(`${request.url()} ${request.failure().errorText}`));
    page.on("response", (response) => response.status() >= 400 && failures.push(response.url()));
    const settle = () =>
      page.waitForLoadState().then(() => page.evaluate("document.fonts.ready.then(() => 0)"));
    const follow = async (name, path) => {
      await settle();
      await page.getByRole("link", { name }).click();
      await page.waitForURL(origin + path);
    };

    await page.goto(origin);
    await page.getByText("The chip has been up for").waitFor();
    await settle();
    expect(await page.evaluate("[...document.fonts].map(({ status }) => status)")).toEqual(["loaded"]);
    await follow("How many tiles?", "/posts/counting/");
    await expect.poll(() => page.locator("output").textContent()).toBe("80");
    await follow("Kiln notes", "/");
    await page.getByText("The chip has been up for").waitFor();
    await follow("A wall for the café", "/posts/caf%C3%A9/");
    const style = await page.locator("blockquote").evaluate((quote) => {
      const { borderLeftWidth, fontStyle } = getComputedStyle(quote);
      return [borderLeftWidth, fontStyle];
    });
    expect(style).toEqual(["4px", "italic"]);
    await follow("See all eighty", "/tiles/");
    await settle();
    expect(await page.evaluate("[...document.images].map((image) => image.naturalWidth)")).toEqual(
      Array(80).fill(192),
    );
    expect([...failures, ...tab.errors]).toEqual([]);
    return page;
  }

  test("loads on the LAN", async () => {
    expect(await (await read(system.urls.lan)).evaluate("origin")).toBe(system.urls.lan);
  });

  test("loads in the sandbox of a browser that has signed in", async () => {
    expect(await (await read(system.urls.lan, { isSignedIn: true })).evaluate("origin")).toBe("null");
  });

  test("loads through the relay, beside the standard pages", async () => {
    const page = await read(system.urls.site);
    await page.getByRole("link", { name: "The chip" }).click();
    await page.waitForURL("**/chip");
    expect(await page.locator("meta[name=generator]").getAttribute("content")).toBe("chipsite");
  });

  test.each(["lan", "visit"])("its rules, its 404 page and its hashed files work by %s", async (way) => {
    const get = system[way];
    expect((await get("/2025/caf%C3%A9?a=1")).headers.get("location")).toBe("/posts/caf%C3%A9/?a=1");
    expect(await (await get("/latest")).text()).toContain("A wall for the café");
    expect((await get("/tiles/")).headers.get("x-robots-tag")).toBe("noimageindex");
    const lost = await get("/nowhere");
    expect([lost.status, await lost.text()]).toEqual([404, expect.stringContaining("cracked in the kiln")]);
    for (const name of readdirSync(join(folder, "dist/assets")).filter((name) => !name.endsWith(".png"))) {
      const response = await get(`/assets/${name}`);
      expect(response.headers.get("cache-control"), name).toContain("immutable");
      expect(Buffer.from(await response.arrayBuffer())).toEqual(
        readFileSync(join(folder, "dist/assets", name)),
      );
    }
  });
});
