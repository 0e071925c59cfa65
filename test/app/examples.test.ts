import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { nodeEngine } from "../../device/sim/board/engine.ts";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { xsEngine } from "../../device/sim/xs/xs-engine.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { readGlass } from "../../device/src/outputs/display/testing/read-glass.ts";
import { appOf, exampleApp } from "../support/app.ts";
import { adminJson, statusWhen } from "../support/backups.ts";
import { describeOnXs } from "../support/engines.ts";
import { withSkips } from "../support/skipping-engine.ts";
import { startSystem } from "../support/system.ts";
import { ownerOf } from "../things/owner.ts";

const OURS = ["/stats", "/guestbook", "/guestbook/:id", "/history", "/lite", "/sitemap.xml", "/api/things/x"];

// Not on the SDK, whose time cannot be skipped.
describe("an app (node)", () => testApps(() => nodeEngine(startFirmware)));
describeOnXs("an app (xs)", () => testApps(xsEngine));

function testApps(createEngine) {
  let engine;
  let system;
  let owner;
  const visit = async (path, init) => (await system.visit(path, init)).text();
  const status = async () => (await system.admin("/admin/app")).json();
  const mails = (subject) => system.edge.standIns.mails.filter((mail) => mail.subject.includes(subject));
  const pin = () => system.state().pins[25];

  async function boot(app, things = '{"things": []}') {
    system.writeCard("/things.json", things);
    system.chip.app = await app;
    await system.powerCycle();
    expect((await owner.panel()).mistakes).toEqual([]);
  }
  const bootExample = (example) =>
    boot(
      exampleApp(example),
      readFileSync(new URL(`../../examples/${example}/things.json`, import.meta.url)),
    );

  beforeAll(async () => {
    engine = withSkips(await createEngine());
    const config = { latitude: "51.48", longitude: "0", timezone: "Europe/London" };
    system = await startSystem({ engine, config, app: await exampleApp("poll"), mayCrash: true });
    owner = ownerOf(system);
  });
  afterAll(() => system?.stop());

  test("poll: votes count, outlast a power cut, and only the owner clears them", async () => {
    await boot(exampleApp("poll"));
    // These use up the ration of unknown field names before the first vote.
    for (let round = 0; round < 3; round++) {
      const body = Array.from({ length: 32 }, (_, index) => `junk${round}-${index}=1`).join("&");
      expect(await visit("/poll", { method: "POST", body })).toContain("not one of the choices");
    }
    const vote = (choice) => system.visit("/poll", { method: "POST", body: new URLSearchParams({ choice }) });
    for (const choice of ["Tabs", "Whatever is there", "Tabs"]) {
      const answer = await vote(choice);
      expect([answer.status, answer.headers.get("location")]).toEqual([303, "/poll"]);
    }
    expect((await vote("<b>")).status).toBe(400);
    await system.powerCycle();
    expect(await visit("/poll")).toContain('value="Tabs">Tabs</button> 2');
    expect(JSON.parse(await visit("/poll.json"))).toEqual({ Tabs: 2, "Whatever is there": 1 });
    const reset = ["/admin/app/reset", { method: "POST" }];
    expect([(await system.visit(...reset)).status, (await system.lan(...reset)).status]).toEqual([404, 401]);
    const forged = { method: "POST", headers: { origin: "https://example.com" } };
    expect((await system.admin(reset[0], forged)).status).toBe(403);
    expect((await system.admin(...reset)).status).toBe(200);
    expect(await visit("/poll.json")).toBe("{}");
    expect(await status()).toMatchObject({ hash: system.chip.app.hash, stopped: null, errors: [] });
  });

  test("wave: the README's app counts, in a file that backups take", async () => {
    await boot(exampleApp("wave"));
    await visit("/wave", { method: "POST" });
    expect(await visit("/wave")).toContain("</button> 1");
    expect(await adminJson(system, "/admin/backup/list?path=/data/app")).toContainEqual(
      expect.objectContaining({ path: expect.stringContaining("waves.json") }),
    );
    expect((await status()).errors).toEqual([]);
  });

  test("fan: it starts above 1,000 ppm, stops below 800, and stale air sends one alert", async () => {
    await bootExample("fan");
    for (const [co2Ppm, isOn] of [
      [900, 0],
      [1600, 1],
      [1700, 1],
      [900, 1],
      [700, 0],
    ]) {
      system.set({ co2Ppm });
      await expect.poll(async () => (await owner.get("co2")).value).toBe(co2Ppm);
      await engine.skip(5000);
      await owner.get("fan");
      await engine.skip(50);
      await expect.poll(async () => (await owner.get("fan")) && pin()).toBe(isOn);
    }
    await expect
      .poll(() => mails("The air is stale"))
      .toMatchObject([{ text: expect.stringContaining("1600 ppm") }]);
  });

  test("lamp: on at sunset, and off at 23:30", async () => {
    // At Greenwich the sun sets at 21:21 summer time on that day.
    system.hardware.time.step(Date.parse("2027-06-21T21:15:00+01:00"));
    await bootExample("lamp");
    for (const [time, isOn] of [
      ["21:19", 0],
      ["21:23", 1],
      ["23:29", 1],
      ["23:31", 0],
    ]) {
      system.hardware.time.step(Date.parse(`2027-06-21T${time}:00+01:00`));
      await engine.skip(30_000);
      await expect.poll(async () => (await owner.get("lamp")) && pin()).toBe(isOn);
    }
    const nextPage = () => engine.skip(1000).then(() => readGlass(system.hardware.bus.parts.oled).join());
    await expect.poll(nextPage).toContain("Off until sunset");
  });

  test("driver: its sensor is public, logged, calibrated and missed as one of ours is", async () => {
    await bootExample("driver");
    system.set({ temperatureC: -7.5 });
    await expect.poll(() => owner.get("cellar")).toMatchObject({ kind: "mcp9808", value: -7.5, unit: "°C" });
    await owner.declare([{ id: "cellar", kind: "mcp9808", public: true, log: true, offset: 1 }]);
    system.set({ temperatureC: 12.5 });
    await expect.poll(async () => JSON.parse(await visit("/api/things/cellar")).value).toBe(13.5);
    expect(await visit("/api/history")).toContain('"cellar"');
    system.set({ unplugged: ["mcp9808"] });
    await expect.poll(async () => (await owner.get("cellar")).value).toBeNull();
  });

  test("shelly: the plug's power is a logged thing, and the power badge shows it", async () => {
    const plug = createServer((request, response) => {
      response.statusCode = request.url === "/rpc/Switch.GetStatus?id=0" ? 200 : 404;
      response.end(JSON.stringify({ id: 0, output: true, apower: 0.84, voltage: 231.2 }));
    }).listen(0, "127.0.0.1");
    onTestFinished(() => plug.close());
    await once(plug, "listening");
    await bootExample("shelly");
    await owner.post("shelly_address", `127.0.0.1:${plug.address().port}`);
    await engine.skip(5000);
    await expect.poll(() => owner.get("power")).toMatchObject({ value: 0.8, unit: "W" });
    await engine.skip(5000);
    await expect.poll(async () => JSON.parse(await visit("/stats")).things?.[0]?.value).toBe(0.8);
    expect(await visit("/status.svg?metric=power")).toContain(">0.8 W<");
    expect(await visit("/api/history")).toContain('"power"');
    expect((await status()).errors).toEqual([]);
  });

  test("mistakes: a throw is a 500, and an endless loop leaves a site without the app", async () => {
    const source = `export default function (site) {
      site.get("/echo/:word", (c) => c.text(c.req.param("word") + c.req.query("mark") + c.req.country));
      site.get("/throw", () => { throw new Error("the key is 4711"); });
      site.get("/loop", () => { for (;;); });
      for (const path of ${JSON.stringify(OURS)}) try { site.get(path, () => {}); } catch {}
    }`;
    system.writeCard("/app.ts", source);
    await boot(appOf(source));
    expect(await visit("/echo/Gr%C3%BC%C3%9Fe?mark=%21")).toBe("Grüße!NZ");
    expect((await status()).routes).toEqual(["GET /echo/:word", "GET /throw", "GET /loop"]);
    const thrown = await system.visit("/throw");
    expect([thrown.status, await thrown.text()]).toEqual([500, expect.not.stringContaining("4711")]);
    expect((await status()).errors).toEqual([
      { during: "GET /throw", message: "the key is 4711 (app.ts:3)", count: 1 },
    ]);
    for (const path of ["/app.ts", "/app.js", "/admin/app"])
      expect((await system.visit(path)).status).toBe(404);

    expect(system.chip.crashes).toBe(0);
    await visit("/loop");
    await expect.poll(() => mails("Your app is stopped")).toHaveLength(1);
    expect((await status()).stopped).toContain("endless loop");
    expect([(await system.visit("/")).status, (await system.visit("/loop")).status]).toEqual([200, 404]);
    expect((await system.admin("/admin/app", { method: "POST" })).status).toBe(200);
    await expect.poll(() => visit("/echo/back?mark=")).toBe("backNZ");

    const image = makeFirmwareImage(randomBytes(2000));
    expect((await system.admin("/_ota", { method: "POST", body: image })).status).toBe(200);
    await statusWhen(system, "/admin/update", ({ state }) => state === "trial");
    await system.waitForLink();
    await visit("/loop");
    await statusWhen(system, "/admin/update", ({ last }) => last.outcome === "rolled-back");
    expect((await status()).stopped).toBeNull();
  });
}
