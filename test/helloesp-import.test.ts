import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import {
  ARCHIVE,
  helloEspFiles,
  helloEspPages,
  RECORDS,
} from "../device/src/helloesp/testing/helloesp-card.ts";
import { chipsite, siteFor } from "./cli/support/run.ts";
import { describeOnEngines } from "./support/engines.ts";
import { startSystem } from "./support/system.ts";

describeOnEngines("a HelloESP card", (engine) => {
  const files = { ...helloEspFiles(2), ...helloEspPages() };
  let system;
  const get = async (path) => (await system.visit(path)).json();

  beforeAll(async () => {
    system = await startSystem({ engine, files });
    await vi.waitUntil(() => system.log.some((line) => line.includes("logs have moved in")), 60_000);
  });
  afterAll(() => system?.stop());

  test("shows its counters, records, archives and logs through the relay", async () => {
    expect((await (await system.lan("/stats")).json()).visitors).toBe(1042);
    expect(await get("/countries")).toEqual({ DE: 12, "??": 3, US: 1027 });
    expect((await get("/records.json")).highest_co2).toEqual(RECORDS.highest_co2);
    expect(await get("/stats/weekly/2026-W16")).toEqual(ARCHIVE);
    expect((await get("/stats/weekly/2026-W17")).visitors).toBe(37);
    expect((await get("/history.json")).yearly).toContain("2025");
    expect(await get("/logs")).toContain("2026-03-31");
    const hourly = await (await system.visit("/logs/hourly/2026-03")).text();
    expect(hourly).toContain("2026-03-31T09:00:00-0600,20.5,40,1013.25,612,32,14\n");
  });

  test("keeps the owner's page, photo, icon and share image at their addresses, and nothing else", async () => {
    // As a link preview, which counts as no visit.
    const text = async (path) =>
      (await system.visit(path, { headers: { "user-agent": "Mastodon/4.3" } })).text();
    expect(await text("/about")).toBe(files["/about.html"]);
    for (const path of ["/img/wires.png", "/banner.jpg", "/favicon.svg"])
      expect(await text(path)).toBe(files[path]);
    expect(await get("/photos.json")).toEqual([{ url: "/photos/frame%201.jpg", caption: "frame 1" }]);
    const shared = /og:image" content="([^"]+)/.exec(await text("/"))?.[1] ?? "";
    expect(await text(new URL(shared).pathname)).toBe(files["/banner.jpg"]);
    for (const path of ["/private.jpg", "/snake", "/admin.html"])
      expect((await system.visit(path)).status).toBe(404);
  });

  test("counts nothing twice after a power cut, and keeps the originals", async () => {
    await system.powerCycle();
    expect((await (await system.lan("/stats")).json()).visitors).toBe(1042);
    expect((await get("/stats/weekly/2026-W17")).visitors).toBe(37);
    for (const [path, content] of Object.entries(files)) {
      expect(readFileSync(system.cardPath(path))).toEqual(Buffer.from(content));
    }
  });

  test("shows HelloESP's own pages, with their inline code, once they are pushed from www/", async () => {
    const pages = { "/": "index", "/history": "history", "/guestbook": "guestbook", "/console": "console" };
    const pageOf = (name) => `<style>p { color: teal }</style><p>${name}<script>fetch("/stats")</script>`;
    const own = Object.fromEntries(Object.values(pages).map((name) => [`www/${name}.html`, pageOf(name)]));
    const { code, err } = await chipsite(
      "push",
      "--dir",
      siteFor(system, "", own),
      "--host",
      system.urls.lan,
    );
    expect(code, err).toBe(0);
    const headers = { "user-agent": "Mastodon/4.3" };
    for (const ask of [system.visit, system.lan]) {
      for (const [path, name] of Object.entries(pages)) {
        const response = await ask(path, { headers });
        expect(await response.text()).toBe(pageOf(name));
        expect(response.headers.get("content-security-policy")).toContain("'unsafe-inline'");
      }
      // The push leaves what was carried over, which those pages name.
      for (const path of ["/about", "/banner.jpg", "/frame%201.jpg"])
        expect(await (await ask(path, { headers })).text()).toBe(
          files[decodeURI(path).replace("about", "about.html")],
        );
    }
  });
});
