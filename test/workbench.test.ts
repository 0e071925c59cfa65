import { request } from "node:http";
import { inflateSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { loadWorker } from "../device/host/build/worker.ts";
import { accessibilityProblems, describeInBrowser, launchBrowser, openTab } from "./support/browser.ts";
import { type System, startSystem } from "./support/system.ts";

let system: System;
beforeAll(async () => {
  system = await startSystem({ files: { "/www/data.bin": new Uint8Array(20_000) } });
});
afterAll(() => system.stop());

const get = (path) => fetch(system.urls.workbench + path);
const getJson = async (path) => (await get(path)).json();
const post = (body) => fetch(`${system.urls.workbench}/set`, { method: "POST", body });
const set = async (settings) => expect((await post(JSON.stringify(settings))).status).toBe(200);
const readStats = async () => (await system.lan("/stats")).json();

const fetchOutside = (url, init) => system.edge.standIns.answer(new Request(url, init));

function sendMail(subject) {
  return fetchOutside("https://api.smtp2go.com/v3/email/send", {
    method: "POST",
    headers: { "x-smtp2go-api-key": "key" },
    body: JSON.stringify({ sender: "a@example.com", to: ["b@example.com"], subject, text_body: "<b>Hi</b>" }),
  });
}

async function countLitPixels() {
  const png = Buffer.from(await (await get("/oled.png")).arrayBuffer());
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([128, 64]);
  return inflateSync(png.subarray(png.indexOf("IDAT") + 4)).filter(Boolean).length;
}

describe("the workbench's API", () => {
  it("counts a relayed request on the link and on the card, and a LAN request on the card alone", async () => {
    const before = await getJson("/state");
    await (await system.visit("/data.bin")).arrayBuffer();
    await (await system.lan("/data.bin")).arrayBuffer();
    const { link, card } = await getJson("/state");
    expect(link).toMatchObject({ up: true, requests: before.link.requests + 1 });
    expect(link.bytesUp - before.link.bytesUp).toBeGreaterThan(20_000);
    expect(link.bytesUp - before.link.bytesUp).toBeLessThan(30_000);
    expect(link.bytesDown).toBeGreaterThan(before.link.bytesDown);
    expect(card.bytesRead - before.card.bytesRead).toBeGreaterThanOrEqual(40_000);
  });

  it("steps the clock and sets pins", async () => {
    await set({ clock: "2031-06-01T12:00:00+02:00", pins: { 36: 2000 } });
    expect((await readStats()).timestamp).toMatch(/^2031-06-01T10:0/);
    expect((await getJson("/state")).pins).toMatchObject({ 36: 2000 });
  });

  it("cuts the power and restores it, keeping its totals", async () => {
    await expect.poll(countLitPixels).toBeGreaterThan(0);
    const before = await getJson("/state");
    await set({ power: false });
    expect(await getJson("/state")).toMatchObject({
      link: { up: false },
      leds: { status: false, notify: false },
    });
    expect(await countLitPixels()).toBe(0);
    await expect(readStats()).rejects.toThrow();
    await system.waitForLink(false);

    await set({ power: true, temperatureC: 30, unplugged: ["ccs811"] });
    await system.waitForLink();
    const after = await getJson("/state");
    expect(after.boots).toBe(before.boots + 1);
    // The relay may be checking its copies already.
    expect(after.link.requests).toBeGreaterThanOrEqual(Math.max(1, before.link.requests));
    await expect.poll(readStats).toMatchObject({ temperature: { celsius: 30 }, co2_ppm: null });
    await set({ unplugged: [] });
  });

  it.each([
    ["{", "not JSON"],
    ["[]", "JSON object"],
    ['{"power":false,"temperature":20}', "temperature: is not a setting"],
    ['{"power":false,"humidityPercent":"wet"}', "humidityPercent: must be a number from 0 to 100"],
    ['{"power":"off"}', "power: must be true or false"],
    ['{"power":false,"unplugged":["toaster"]}', "must be one of bme280"],
    ['{"power":false,"clock":"2027-02-30T00:00:00Z"}', "clock: must be an ISO time"],
    ['{"power":false,"pins":{"99":1}}', "pins.99: is not a pin"],
    ['{"power":false,"pins":[1]}', "pins: must be an object"],
    ['{"power":false,"linkBytesPerSecond":-1}', "linkBytesPerSecond: must be a number"],
  ])("refuses %s and changes nothing", async (body, message) => {
    const { settings } = system.state();
    const response = await post(body);
    expect([response.status, (await response.json()).error]).toEqual([400, expect.stringContaining(message)]);
    expect(system.state().settings).toEqual(settings);
  });

  it("refuses a long body", async () => {
    expect((await post(" ".repeat(70_000))).status).toBe(413);
  });

  it.each([{ origin: "https://example.com" }, { origin: "null" }, { host: "example.com" }])(
    "refuses a request with %o",
    async (headers) => {
      const response = await new Promise((resolve) =>
        request(`${system.urls.workbench}/set`, { method: "POST", headers }, resolve).end('{"power":false}'),
      );
      expect([response.resume().statusCode, system.state().settings.power]).toEqual([403, true]);
    },
  );

  it("shows the bucket", async () => {
    await (await system.edge.miniflare.getR2Bucket("BACKUP")).put("folder/a b.txt", "kept");
    expect(await getJson("/r2")).toContain("folder/a b.txt");
    expect(await (await get("/r2/folder/a%20b.txt")).text()).toBe("kept");
    expect((await get("/r2/missing")).status).toBe(404);
  });

  it("keeps the mail that was sent, and none that failed", async () => {
    await set({ mailFails: true });
    expect((await sendMail("Lost")).status).toBe(500);
    await set({ mailFails: false });
    expect((await sendMail("Hello")).status).toBe(200);
    const mails = await getJson("/mail");
    expect(mails).toContainEqual({ to: "b@example.com", subject: "Hello", text: "<b>Hi</b>" });
    expect(mails.map((mail) => mail.subject)).not.toContain("Lost");
  });

  it("stands in for the weather and the webhook", async () => {
    const query = "latitude=51&longitude=0&current=temperature_2m&temperature_unit=fahrenheit";
    const weather = await fetchOutside(`https://api.open-meteo.com/v1/forecast?${query}`);
    expect((await weather.json()).current.temperature_2m).toBe(57.6);
    await fetchOutside("https://webhook.example.com/chipsite", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: '{"text":"Hi"}',
    });
    expect(await getJson("/webhooks")).toContainEqual({ text: "Hi" });
  });

  it("lets no other fetch out of workerd", async () => {
    const script = `export default { fetch: () => fetch("${system.urls.workbench}/state") }`;
    const worker = { ...(await loadWorker()), script, durableObjects: {} };
    const other = await startSystem({ worker, waitsForLink: false, settings: { power: false } });
    onTestFinished(other.stop);
    const response = await other.visit("/");
    expect([response.status, await response.text()]).toEqual([502, expect.stringContaining("no stand-in")]);
  });
});

describeInBrowser("the workbench's page", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  it("works the board, and shows what it does", async () => {
    const { page, errors, foreignRequests } = await openTab(browser, system.urls.workbench);
    const settings = () => system.state().settings;
    await page.getByLabel("Humidity").fill("71");
    await page.getByRole("switch", { name: "OLED" }).click();
    await expect.poll(settings).toMatchObject({ humidityPercent: 71, unplugged: ["oled"] });

    await page.getByRole("switch", { name: "Power" }).click();
    await page.getByRole("status").getByText("Powered off").waitFor();
    await page.getByRole("switch", { name: "Power" }).click();
    await page.getByRole("status").getByText("Linked", { exact: true }).waitFor();

    await sendMail("<i>Shown</i>");
    await page.getByText("<i>Shown</i>").click();
    expect(await page.locator("details[open] pre").textContent()).toBe("<b>Hi</b>");
    expect(await page.getByRole("link", { name: "Public site" }).getAttribute("href")).toBe(system.urls.site);
    expect([await accessibilityProblems(page), errors, foreignRequests]).toEqual([[], [], []]);
  });
});
