import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { appOf } from "../../../test/support/app.ts";
import { adminJson, statusWhen } from "../../../test/support/backups.ts";
import { expectWithinBudget, type SdkSystem, startSdkSystem } from "./sdk-system.ts";

const SOURCE = `import { Thing } from "chipsite/app";
class Echo extends Thing {
  static keys = ["pins"];
  value = 0;
  constructor(entry) { super(entry); this.port = entry.serial(9600); }
  write(text) { this.value = this.port.write(new TextEncoder().encode(text)); }
  close() { this.port.close(); }
}
const nest = (depth) => (depth > 0 ? 1 + nest(depth - 1) : 0);
export default function (site) {
  site.kind("echo", Echo);
  site.at("sunset", () => {});
  site.post("/send", async (c) => {
    site.thing("echo").set((await c.req.parseBody()).text);
    return c.json(site.thing("echo").value);
  });
  site.get("/nest/:depth", (c) => c.json(nest(Number(c.req.param("depth")))));
  site.get("/slots", () => { for (let list = {}; ; ) list = { list }; });
  site.get("/chunks", () => { for (const all = []; ; ) all.push(new Uint8Array(1024)); });
}`;
const THINGS = [{ id: "echo", kind: "echo", pins: { rx: 16, tx: 17 } }];

describe("an app in the chip's memory (sdk)", () => {
  let system: SdkSystem;
  const whenRunning = () => statusWhen(system, "/admin/app", ({ routes }) => routes.length > 0);

  beforeAll(async () => {
    system = await startSdkSystem({
      app: await appOf(SOURCE),
      config: { latitude: "51.48", longitude: "0" },
      files: { "/things.json": JSON.stringify({ things: THINGS }) },
      waitsForLink: false,
      mayCrash: true,
    });
    await whenRunning();
    await system.waitForLink();
  });
  afterAll(() => system?.stop());

  test("reads a form, sends over serial, and has the stack that the manual promises", async () => {
    let sent = "";
    system.hardware.pins.at(17).onSent = (bytes) => (sent += Buffer.from(bytes));
    const answer = await system.visit("/send", { method: "POST", body: new URLSearchParams({ text: "hi" }) });
    expect([await answer.json(), sent]).toEqual([2, "hi"]);
    expectWithinBudget("an app's form", await system.engine.measure());
    expect(await (await system.visit("/nest/20")).json()).toBe(20);
    expect((await adminJson(system, "/admin/app")).errors).toEqual([]);
  });

  test.each(["/slots", "/chunks", "/nest/500"])("after %s, the site is back without it", async (path) => {
    await (await system.visit(path)).text();
    const { stopped } = await statusWhen(system, "/admin/app", (status) => status.stopped);
    await system.waitForLink();
    expect(stopped).toContain("memory or the stack");
    expect([(await system.visit("/stats")).status, (await system.visit(path)).status]).toEqual([200, 404]);
    await system.admin("/admin/app", { method: "POST" });
    await whenRunning();
    await system.waitForLink();
  });
});
