import { expect, test } from "vitest";
import { accessibilityProblems, describeInBrowser } from "../support/browser.ts";
import { expectText, useSite } from "./site.ts";

const number = { kind: "setting", type: "number", default: 2, log: true };
const THINGS = [
  { ...number, id: "tank", name: "Tank <b>", unit: "m", public: true },
  { ...number, id: "safe", name: "Safe" },
  { id: "pump", kind: "switch", pin: 25, name: "Pump", log: true, public: true },
];

/** The clocks went forward in the night before the 28th. */
const FILES = {
  "/things.json": JSON.stringify({ things: THINGS }),
  "/logs/2027/2027-03-27.things.csv":
    "timestamp,tank,safe,pump\n2027-03-27T18:00:00+0100,0.5,7,1\n2027-03-27T18:05:00+0100,3.5,9,0\n",
  "/logs/2027/2027-03-28.things.csv": "timestamp,pump,tank\n2027-03-28T11:55:00+0200,0,2\n",
};

describeInBrowser("a logged thing", () => {
  const site = useSite({
    settings: { clock: "2027-03-28T10:01:01Z" },
    config: { timezone: "CET-1CEST,M3.5.0,M10.5.0/3" },
    files: FILES,
  });

  test("is charted on the home page if it is public, with true lows and the times that the clock showed", async () => {
    const { page, errors } = await site.open("/", { origin: "lan" });
    await page.locator("#charts").scrollIntoViewIfNeeded();
    await expectText(page, "#metric label").toBe("Temperature Humidity Pressure CO₂ VOC Tank <b> Pump");
    await page.getByRole("radio", { name: "Tank" }).check();
    await expectText(page, ".line .readout").toBe("0.5 to 3.5 m, mean 2, 1 gap");
    await page.locator(".line .u-over").hover({ position: { x: 5, y: 20 } });
    await expectText(page, ".line .readout").toBe("0.5 m, 27 Mar, 18:00");
    await page.getByLabel("Week").check();
    await expectText(page, ".line .readout").toBe("0.5 to 3.5 m, mean 2, 1 gap");
    await page.getByRole("radio", { name: "Pump" }).check();
    await expectText(page, ".line .readout").toMatch(/^on \d\d% of the time/);
    expect(errors).toEqual([]);
  });

  test("has its year, its records and its periods on the history page", async () => {
    const { page, errors } = await site.open("/history");
    await page.locator("#readings").scrollIntoViewIfNeeded();
    await page.getByRole("radio", { name: "Tank" }).check();
    await expectText(page, "#readings > p").toBe(
      "Lowest ever 0.5 m on 27 Mar 2027, highest 3.5 m on 27 Mar 2027.",
    );
    await expectText(page, "#archives tbody tr").toMatch(/^March 2027 so far \d+ 0 2 0.5–3.5/);
    expect([await accessibilityProblems(page), errors]).toEqual([[], []]);
  });

  test("is charted in the panel though it is private, and the relay gives none of it", async () => {
    const { admin_user: username, admin_pass: password } = site.system.config;
    const { page, errors } = await site.open("/admin#things", {
      origin: "lan",
      httpCredentials: { username, password },
    });
    await page.getByRole("article", { name: "Safe" }).getByText("History").click();
    await expectText(page, ".history .readout").toMatch(/^[27] to 9, mean/);
    expect([await accessibilityProblems(page), errors]).toEqual([[], []]);
    expect((await site.system.visit("/api/things/safe/history")).status).toBe(404);
    const csv = await site.system.visit("/api/things/tank/history?to=2027-03-27&step=day&format=csv");
    expect(await csv.text()).toBe("time,avg,min,max,samples\n2027-03-27,2,0.5,3.5,2\n");
  });
});
