import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { CARD, MARKUP, NOW } from "./card.ts";
import { expectText, useSite } from "./site.ts";

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Mine</title>
<link rel="icon" href="data:,"><script src="/chipsite.js"></script><script type="module" src="/chipsite.js"></script>
<main><h1>Mine</h1>
<p id="line"><chip-reading thing="temperature" scale="F"></chip-reading>, <chip-reading thing="kettle"></chip-reading>,
<chip-reading thing="diary"></chip-reading>, <chip-visits></chip-visits></p>
<chip-chart range="week"></chip-chart><chip-guestbook notes="2"></chip-guestbook></main>`;
const THINGS = [
  { id: "kettle", kind: "setting", default: 3, unit: "cups", public: true },
  { id: "diary", kind: "setting", default: 7 },
];

const expectValues = (page) => expectText(page, "#line .value");

describeInBrowser("the live elements on an owner's page", () => {
  const site = useSite({
    files: { ...CARD, "/www/mine.html": PAGE, "/things.json": JSON.stringify({ things: THINGS }) },
    settings: { temperatureC: 20, clock: NOW },
  });

  async function sign(page, message) {
    await page.getByLabel("Name").fill("Zoë");
    await page.getByLabel("Message").fill(message);
    await page.getByRole("button", { name: "Sign" }).click();
    await expectText(page, "#outcome").toMatch(/^Thank you/);
  }

  test("through the relay they share one stream, and say when the chip is away", async () => {
    const { page, errors, requests } = await site.open("/mine", { viewport: { width: 360, height: 1200 } });
    await expectValues(page).toMatch(/^68\.0 °F 3 cups \(no public thing “diary”\) 1,04\d$/);
    await page.locator("chip-chart canvas").waitFor();
    await expectText(page, ".readout").toMatch(/^10\.0 to 30\.0 °C/);
    await expectText(page, ".entry p").toBe(`${MARKUP} Note 22`);
    await page.getByRole("button", { name: "Older notes" }).click();
    await expect.poll(() => page.locator(".threads > li").count()).toBe(22);
    await sign(page, "From my own page");
    expect(await accessibilityProblems(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(errors).toEqual([expect.stringContaining("/api/things/diary")]);

    site.system.set({ power: false });
    await expectText(page, ".away").toBe(Array(6).fill("chip offline").join(" "));
    await expectValues(page).toMatch(/^68\.0 °F/);
    site.system.set({ power: true, temperatureC: 25 });
    await expectValues(page).toMatch(/^77\.0 °F/);
    await expectText(page, ".away").toBe("");
    expect(requests.filter((path) => path.startsWith("/_stream"))).toHaveLength(1);

    await page.evaluate(() => document.querySelector("chip-chart")?.setAttribute("thing", "visits"));
    await page.locator("chip-chart").scrollIntoViewIfNeeded();
    await expectText(page, "figcaption .label").toBe("Visits per hour");
  });

  test("on the LAN they share one WebSocket", async () => {
    const sockets = [];
    const prepare = async (page) => page.on("websocket", (socket) => sockets.push(socket));
    const { page, errors } = await site.open("/mine", { origin: "lan", prepare });
    await page.locator("chip-visits[data-connection=live]").waitFor();
    await expectValues(page).toMatch(/°F 3 cups 7 1,04\d$/);
    expect([sockets.length, errors]).toEqual([1, []]);
  });

  test("in the LAN's sandbox they poll, show only what is public, and can sign", async () => {
    const { admin_user: username, admin_pass: password } = site.system.config;
    const { page, errors } = await site.open("/admin", {
      origin: "lan",
      httpCredentials: { username, password },
      viewport: { width: 800, height: 1200 },
    });
    await page.goto(`${site.system.urls.lan}/mine`);
    expect(await page.evaluate("origin")).toBe("null");
    await expectValues(page).toMatch(/°F 3 cups \(no public thing “diary”\) 1,04\d$/);
    await page.locator("chip-chart canvas").waitFor();
    await page.getByText("Note 22").waitFor();
    await sign(page, "From the sandbox");
    site.system.set({ temperatureC: 10 });
    await expectValues(page).toMatch(/^50\.0 °F/);
    expect(errors.filter((error) => !error.includes("/api/things/diary"))).toEqual([]);
  });

  test("on a standard page they use its stream, under its strict policy", async () => {
    const { page, errors, requests } = await site.open("/console");
    await page.evaluate(() => {
      document.querySelector("main")?.prepend(document.createElement("chip-chart"));
      document.head.append(Object.assign(document.createElement("script"), { src: "/chipsite.js" }));
    });
    await page.locator("chip-chart[data-connection=live] canvas").waitFor();
    expect([requests.filter((path) => path.startsWith("/_stream")).length, errors]).toEqual([1, []]);
  });
});
