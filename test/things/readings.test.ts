import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { describeOnEngines } from "../support/engines.ts";
import { startSystem } from "../support/system.ts";
import { ownerOf } from "./owner.ts";

const THINGS_LOG = "/logs/2026/2026-04-20.things.csv";

describeOnEngines("readings", (engine) => {
  let system;
  let owner;
  const visit = async (path) => (await system.visit(path)).text();

  beforeAll(async () => {
    system = await startSystem({ engine, settings: { unplugged: ["ccs811"], co2Ppm: 950 } });
    owner = ownerOf(system);
    await owner.declare([
      { id: "co2", source: "nursery.co2" },
      { id: "temperature", offset: -3.5 },
      { id: "nursery", kind: "scd4x", log: true },
      { id: "shed", kind: "sht3x", public: true },
      { id: "lamp", kind: "switch", pin: 25, restore: true },
    ]);
  });
  afterAll(() => system?.stop());

  test("a private SCD40 feeds the stats and the badges, and stays private", async () => {
    await expect
      .poll(async () => JSON.parse(await visit("/stats")))
      .toMatchObject({
        co2_ppm: 950,
        voc_ppb: null,
        temperature: { celsius: 18 },
        sensors: { ccs_ok: true, degraded: [], sources: { co2: "scd4x" } },
      });
    expect(await visit("/status.svg?metric=co2")).toContain("950 ppm");
    for (const path of ["/stats", "/api/things", "/api/things/co2", "/lite"]) {
      expect(await visit(path), path).not.toContain("nursery");
    }
    const { tests } = await (await system.admin("/admin/selftest")).json();
    expect(tests).toContainEqual(expect.objectContaining({ name: "nursery", detail: "950 ppm." }));
  });

  test("a public thing's part has a state and a badge, and a private one's has neither", async () => {
    await expect.poll(() => visit("/api/things/shed.humidity")).toMatch(/"value":[\d.]+,"unit":"%"/);
    await expect.poll(() => visit("/stats")).toContain('"shed"');
    const badge = async (id) => JSON.parse(await visit(`/status.json?metric=${id}`));
    expect(await badge("shed.humidity")).toMatchObject({
      label: "shed humidity",
      message: expect.stringMatching(/^[\d.]+ %$/),
    });
    for (const id of ["nursery.humidity", "shed.nothing", "shed.humidity.x"]) {
      expect((await system.visit(`/api/things/${id}`)).status, id).toBe(404);
      expect((await badge(id)).message, id).toBe("no data");
    }
    expect((await system.lan("/api/things/nursery.humidity")).status).toBe(200);
  });

  test("a private thing's logs reach the owner, and no visitor", async () => {
    system.writeCard(THINGS_LOG, "timestamp,nursery.humidity\n2026-04-20T09:05:00+0000,73.19\n");
    await system.powerCycle();
    const own = await system.admin("/api/things/nursery.humidity/history?from=2026-04-20&to=2026-04-20");
    expect(await own.text()).toContain("73.19");
    for (const path of [
      ...["", ".humidity"].flatMap((part) =>
        ["history?from=2026-04-20&to=2026-04-20", "records"].map(
          (end) => `/api/things/nursery${part}/${end}`,
        ),
      ),
      ...["/api/history", "/stats", "/stats/current", "/records.json", "/history.json", "/history/2026.json"],
      ...["/logs", "/logs/2026-04-20", "/logs/hourly/2026-04", THINGS_LOG, `/www/..${THINGS_LOG}`],
      ...["/status.json?metric=nursery", "/status-wide.svg", "/guestbook.rss", "/changelog.rss", "/metrics"],
    ]) {
      expect(await visit(path), path).not.toMatch(/73\.19|nursery/i);
    }
  });

  test("a restored lamp is on again after a power cut", async () => {
    const file = system.cardPath("/data/outputs.json");
    await owner.post("lamp", true);
    await expect.poll(() => existsSync(file) && readFileSync(file, "utf8")).toContain('"lamp",true');
    system.set({ power: false });
    system.set({ power: true });
    await expect.poll(() => owner.get("lamp").catch(() => null)).toMatchObject({ value: true });
  });
});
