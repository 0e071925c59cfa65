import { expect, onTestFinished, test } from "vitest";
import { appOf } from "../../support/app.ts";
import { accessibilityProblems } from "../../support/browser.ts";

const SOURCE = `export default function (site) {
  site.get("/loop", () => { for (;;); });
  site.get("/hello/:name", (c) => c.text("Hello"));
  site.admin.post("/reset", (c) => c.text("All is <i>cleared</i>."));
  site.sensor("dew", { name: "Dew point", unit: "°C", public: true, log: true }, () => 12.5);
  site.after(0, () => { throw new Error("a <b>late</b> mistake"); });
  site.at("noon", () => {});
}`;

export function testApp(panel) {
  test("shows what the app threw, sends to its routes, and starts it again after a hang", async () => {
    const { system } = panel;
    onTestFinished(() => Object.assign(system.chip, { app: undefined, lastCrash: undefined }));
    system.chip.app = await appOf(SOURCE);
    await system.powerCycle();
    const { page, press, answer, outcome } = await panel.show("app", { width: 320 });
    await page.getByText("Started in part").waitFor();
    await page.getByText(/^noon must be like 07:30.* \(app\.ts:7\)$/).waitFor();
    await page.getByText("a <b>late</b> mistake (app.ts:6)").waitFor();
    await page.getByRole("link", { name: /^App ?2 ?waiting$/ }).waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(320);
    await press("Send POST /admin/app/reset");
    await answer("Send");
    expect(await outcome()).toBe("All is <i>cleared</i>.");

    await (await system.visit("/loop")).text();
    await page.getByText("as it does in an endless loop").waitFor();
    await press("Restart with the app");
    await outcome();
    await page.getByText("Started in part").waitFor();
  });
}
