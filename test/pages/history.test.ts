import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.ts";
import { CARD, NOW } from "./card.ts";
import { expectText, useSite } from "./site.ts";

describeInBrowser("the history page", () => {
  const site = useSite({ settings: { clock: NOW }, files: CARD });

  test("the Hall of Fame shows each record on the chip's own date, in either scale", async () => {
    const { page, errors } = await site.open("/history", { timezoneId: "Asia/Tokyo" });
    await expectText(page, "#records").toBe(
      "Busiest day 1,500 visits 20 APR 2026 Longest awake 120 days 1 DEC 2026 Warmest 40.0 °C 19 JUL 2026 " +
        "Coldest 0.0 °C 5 JAN 2027 Most CO₂ 4,100 ppm 2 NOV 2026",
    );
    await page.getByLabel("°F").check();
    await expectText(page, "#records").toContain("Warmest 104.0 °F");
    await expectText(page, "#archives tbody tr:last-child .temperature").toBe("50.0 86.0");
    expect(errors).toEqual([]);
  });

  test("months are compared with a year earlier, except the one under way", async () => {
    const { page } = await site.open("/history");
    await expectText(page, "#months li").toMatch(
      /^JAN 300 \+50% 200 in 2026 FEB 100 −75% 400 in 2026 MAR \d+ so far APR –/,
    );
    await page.getByRole("combobox", { name: "Year" }).selectOption("2026");
    await expectText(page, "#months li").toMatch(/^JAN 200 FEB 400 MAR –/);
  });

  test("archives list months, weeks and years, and ask for nothing twice", async () => {
    const { page, requests } = await site.open("/history");
    await expectText(page, "#archives tbody th").toBe("March 2027 so far February 2027 January 2027");
    await expectText(page, "#archives tbody tr:last-child").toContain(
      "January 2027 300 2 10.0 30.0 38.0 30.0–45.0",
    );
    await page.getByLabel("Weeks").check();
    await expectText(page, "#archives tbody th").toBe("Week 10 so far Week 1 4 Jan");
    await page.getByRole("combobox", { name: "Year" }).selectOption("2026");
    await expectText(page, "#archives tbody th").toBe("Week 53 28 Dec");
    await page.getByLabel("Years").check();
    await expectText(page, "#archives tbody th").toBe("2027 so far 2026");
    // The icon is read by the browser and by the page, the second time from the cache.
    const asked = requests.filter((path) => !path.startsWith("/assets/favicon"));
    expect(asked).toEqual([...new Set(asked)]);
  });
});
