import { afterAll, beforeAll, expect, test } from "vitest";
import { BUILT_IN_IDS } from "../device/src/things/built-ins.ts";
import { describeOnEngines } from "./support/engines.ts";
import { startSystem } from "./support/system.ts";

const THINGS = [
  { id: "mood", kind: "setting", type: "text", default: "calm", public: true },
  { id: "diary", kind: "setting", type: "text", default: "private" },
];

describeOnEngines("the edge's services, with the real firmware", (engine) => {
  let system;
  const read = async (path) => (await system.admin(path)).json();
  const post = (path, fields = {}) =>
    system.admin(path, { method: "POST", body: new URLSearchParams(fields) });
  const mails = (subject) => system.edge.standIns.mails.filter((mail) => mail.subject.includes(subject));

  beforeAll(async () => {
    system = await startSystem({
      engine,
      config: { site_title: "Shed" },
      vars: { DEADMAN_HOURS: "0.0001" },
      files: {
        "/things.json": JSON.stringify({ things: THINGS }),
        "/visitors.txt": "6",
        "/countries.csv": "DE,1\nFR,2\n??,3\n",
      },
    });
  });
  afterAll(() => system?.stop());

  test("a failed test mail shows in the panel and the error log, and a good one arrives", async () => {
    system.set({ mailFails: true });
    expect((await post("/admin/test-email")).status).toBe(200);
    await expect
      .poll(() => read("/admin/mail-status"))
      .toMatchObject({
        mail: { configured: true, waiting: 1, last: { pass: false, detail: expect.stringContaining("500") } },
        webhook: { waiting: 0, last: { pass: true, kind: "test" } },
      });
    expect(system.log.join("\n")).toMatch(/\| mail \| test: SMTP2GO answered 500/);
    system.set({ mailFails: false });
    await post("/admin/test-email");
    await expect.poll(() => read("/admin/test-email-result")).toMatchObject({ pass: true });
    expect(mails("[Shed] Test mail")).toHaveLength(1);
  });

  test("a public or built-in thing is a badge and a private one is not", async () => {
    let attempt = 0;
    const badge = async (id) => (await system.visit(`/status.json?metric=${id}&label=${attempt++}`)).json();
    await expect.poll(() => badge("mood")).toMatchObject({ message: "calm" });
    expect(await badge("diary")).toMatchObject({ message: "no data" });
    // The air sensor is still warming up.
    for (const id of BUILT_IN_IDS.filter((id) => id !== "co2" && id !== "voc")) {
      await expect.poll(async () => `${id}: ${(await badge(id)).message}`).toMatch(/: .*\d/);
    }
  });

  test("the wide badge counts no unknown country", async () => {
    await expect.poll(async () => (await system.lan("/countries")).json()).toHaveProperty(["??"]);
    const known = Object.keys(await (await system.lan("/countries")).json()).length - 1;
    let attempt = 0;
    const badge = async () => (await system.visit(`/status-wide.svg?label=${attempt++}`)).text();
    await expect.poll(badge).toContain(`· ${known} countries`);
  });

  test("maintenance closes the public site but not the LAN's, outlasts a power cut, and ends", async () => {
    for (const bad of [
      {},
      { minutes: "-1" },
      { minutes: "soon" },
      { minutes: 5, message: "x".repeat(201) },
    ]) {
      expect((await post("/admin/maintenance", bad)).status).toBe(400);
    }
    const message = "😀".repeat(200);
    expect(await (await post("/admin/maintenance", { minutes: 500, message })).text()).toContain("120 min");
    await system.powerCycle();
    await expect.poll(() => read("/admin/maintenance")).toMatchObject({ active: true, message });
    const closed = await system.visit("/");
    expect([closed.status, await closed.text()]).toEqual([503, expect.stringContaining(message)]);
    expect((await system.lan("/")).status).toBe(200);
    await post("/admin/maintenance", { minutes: 0 });
    expect((await system.visit("/")).status).toBe(200);
  });

  test("an outage is mailed and recorded, and an entry made meanwhile is mailed after a power cut", async () => {
    system.set({ linkSilent: true });
    const body = new URLSearchParams({ name: "Bo 😀", message: 'Hi, "all" </script>' });
    expect((await system.lan("/guestbook/submit", { method: "POST", body })).ok).toBe(true);
    system.set({ power: false });
    system.set({ linkSilent: false });
    await expect.poll(() => mails("The chip is offline")).toHaveLength(1);
    system.set({ power: true });
    await expect.poll(() => mails("back online")).toHaveLength(1);
    await expect
      .poll(() => mails("1 new guestbook entry"))
      .toMatchObject([{ text: expect.stringContaining('> Bo 😀 wrote:\n> Hi, "all" </script>') }]);
    const { online, availability, outages } = await (await system.visit("/uptime.json")).json();
    expect([online, availability < 100, outages[0].down_s > 0]).toEqual([true, true, true]);
  });
});
