import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.ts";
import { CARD, MARKUP, NOW } from "./card.ts";
import { expectText, seeWholePage, useSite } from "./site.ts";

const FIRST_VIEW_BUDGET_BYTES = 30_000;
const PHOTO = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>';

describeInBrowser("the home page", () => {
  const site = useSite({
    // The gas sensor reads what the card's logs hold, since a slow run logs a row of its own.
    settings: { clock: NOW, temperatureC: 20, co2Ppm: 600 },
    config: { site_title: "Ada's <chip>", site_description: "On a shelf", contact: "ada@example.org" },
    files: {
      ...CARD,
      "/www/photos/1-shelf.svg": PHOTO,
      "/www/photos/2-desk.svg": PHOTO,
      "/www/photos/3-wall.svg": PHOTO,
      "/changelog.txt": [1, 2, 3, 4].map((day) => `2027-01-0${day} Change ${day}\n${MARKUP}\n`).join("\n"),
    },
  });

  test("its first view is within budget, and leaves the charts, the map and the photos alone", async () => {
    const { page, requests, errors } = await site.open("/");
    await expectText(page, "#temperature .value").toBe("20.0°C");
    await expectText(page, "#site-title").toBe("Ada's <chip>");
    await page.locator("#ticker li").first().waitFor();

    const code = requests.filter((path) => /^\/$|\.(js|css)$/.test(path));
    const sizes = code.map(
      (path) =>
        gzipSync(readFileSync(site.system.cardPath(`/www${path === "/" ? "/index.html" : path}`))).length,
    );
    expect(code).toHaveLength(3);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(FIRST_VIEW_BUDGET_BYTES);
    const data = requests.filter((path) => !code.includes(path) && !path.includes("/favicon-"));
    expect(data).toEqual(["/_stream?with=frame,console"]);
    expect(await page.locator(".reading").count()).toBe(12);
    expect(await page.title()).toBe("Ada's <chip>");
    await expectText(page, "#site-description").toBe("On a shelf");
    expect(await page.locator("#site-contact").getAttribute("href")).toBe("mailto:ada@example.org");
    expect(errors).toEqual([]);
  });

  test("the scale follows the locale until it is switched, and is then remembered", async () => {
    const { page } = await site.open("/", { locale: "en-US" });
    await expectText(page, "#temperature .value").toBe("68.0°F");
    await page.getByLabel("°F").press("ArrowLeft");
    await expectText(page, "#temperature .value").toBe("20.0°C");
    await page.reload();
    await expectText(page, "#temperature .value").toBe("20.0°C");
  });

  test("the ticker shows another visitor's request", async () => {
    const { page } = await site.open("/");
    await page.locator("#ticker li").first().waitFor();
    await site.system.visit("/console", { country: "JP" });
    await expectText(page, "#ticker li").toContain("🇯🇵Japan GET /console just now");
  });

  test("charts cover a day, a week, a month and a year in a few requests, and leave gaps blank", async () => {
    const { page, requests, errors } = await site.open("/");
    await page.locator("#charts").scrollIntoViewIfNeeded();
    await expectText(page, ".line .readout").toMatch(/^16\.0 to 30\.0 °C, mean [\d.]+, 1 gap$/);
    await expectText(page, ".bars .readout").toMatch(/^24\d in all$/);

    // The day runs from noon to noon, and nothing was logged from 02:00 to 08:00.
    const isInkedAt = (hoursIn: number) =>
      page.locator(".line canvas").evaluate((canvas: HTMLCanvasElement, share) => {
        const { offsetLeft, offsetWidth } = canvas.parentElement.querySelector<HTMLElement>(".u-over");
        const { data } = canvas
          .getContext("2d")
          .getImageData(offsetLeft + share * offsetWidth, 0, 1, canvas.height);
        return data.some((red, index) => index % 4 === 0 && red - data[index + 2] > 100);
      }, hoursIn / 24);
    await expect.poll(() => isInkedAt(13)).toBe(true);
    expect([await isInkedAt(17), await isInkedAt(22)]).toEqual([false, true]);

    const plot = await page.locator(".line .u-over").boundingBox();
    await page.mouse.move(plot.x + (plot.width * 10) / 24, plot.y + 20);
    await expectText(page, ".line .readout").toMatch(/^16\.0 °C, 9 Mar, 2[12]:\d\d$/);

    await page.getByLabel("Week").check();
    await expectText(page, ".line .readout").toMatch(/^10\.0 to 30\.0 °C, .* 2 gaps$/);
    await page.getByLabel("Month").check();
    await expectText(page, ".line .readout").toMatch(/^5\.0 to 30\.0 °C, .* 3 gaps$/);
    await page.getByRole("radio", { name: "CO₂" }).check();
    await expectText(page, ".line .readout").toMatch(/^600 to 600 ppm/);
    await page.getByLabel("Year").check();
    await expectText(page, ".bars .readout").toMatch(/^2[89]\d in all$/);
    const asked = requests.filter((path) => /^\/(api|logs)/.test(path));
    expect(asked.length).toBeLessThanOrEqual(10);
    expect(errors).toEqual([]);
  });

  test("the map lights even a tiny country, and the changelog stays text", async () => {
    const { page } = await site.open("/");
    await seeWholePage(page);
    const shade = (code: string) => page.locator(`[data-country=${code}]`).getAttribute("data-shade");
    expect([await shade("DE"), await shade("SG"), await shade("FR")]).toEqual([
      "4",
      expect.stringMatching(/[123]/),
      "0",
    ]);
    await expectText(page, ".ranking li").toContain("🇩🇪Germany 900 🇸🇬Singapore 100 🌐Somewhere 42");

    await expectText(page, "#changelog h3:visible").toBe("Change 4 Change 3 Change 2");
    await page.getByText("1 earlier change").click();
    await expectText(page, "#changelog details li").toBe(`1 JAN 2027 Change 1 ${MARKUP}`);
  });

  test("the carousel fetches each of the owner's photos only when it is reached", async () => {
    const { page, requests } = await site.open("/");
    await seeWholePage(page);
    const fetched = () => requests.filter((path) => path.startsWith("/photos/"));
    await page.locator("#photos").scrollIntoViewIfNeeded();
    await expect.poll(fetched).toEqual(["/photos/1-shelf.svg"]);
    await page.getByLabel("Previous picture").press("Enter");
    await expectText(page, "#photos figcaption").toMatch(/wall 3\/3/i);
    await expect.poll(fetched).toEqual(["/photos/1-shelf.svg", "/photos/3-wall.svg"]);
    await page.getByLabel("Previous picture").click();
    await expectText(page, "#photos figcaption").toMatch(/desk 2\/3/i);
  });

  test("weather comes with its source, and public things are listed", async () => {
    const attribution = { text: "Weather data by Open-Meteo.com", url: "https://open-meteo.com/" };
    const outdoor = {
      temp_c: -3,
      humidity: 80,
      weather_code: 73,
      wind_mph: 10,
      location: "Oslo",
      age_ms: 600_000,
      attribution,
    };
    const things = [
      { id: "lamp", name: "Lamp", value: true },
      { id: "door", name: MARKUP, value: true, label: "Open" },
      { id: "pond", name: "Pond", value: 10, unit: "°C" },
      { id: "tank", name: "Tank", value: null, unit: "l" },
      { id: "pond.depth", name: "Pond depth", value: 2, unit: "m" },
    ];
    const stats = { ...(await (await site.system.lan("/stats")).json()), outdoor, things };
    const { page } = await site.open("/", {
      origin: "lan",
      async prepare(page) {
        await page.route("**/stats", (route) => route.fulfill({ json: stats }));
        await page.routeWebSocket("**/ws", (socket) => socket.close());
      },
    });
    await expectText(page, "#weather").toBe(
      `OUTSIDE, OSLO 10 minutes ago −3 °C snow Humidity 80%, wind 16 km/h ${attribution.text}`,
    );
    expect(await page.locator("#weather a").getAttribute("href")).toBe(attribution.url);
    await page.getByLabel("°F").check();
    await expectText(page, "#thing-list").toBe(`Lamp On ${MARKUP} Open Pond 50.0 °F Pond depth 2 m Tank –`);
  });
});
