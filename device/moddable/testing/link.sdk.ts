import { once } from "node:events";
import { decode, encode } from "dns-packet";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { askRaw, openSocket } from "../../../test/support/raw-http.ts";
import { type SdkSystem, startSdkSystem, testChains } from "./sdk-system.ts";

describe("the firmware (sdk)", () => {
  let system: SdkSystem;
  const printed = () => system.log.join("\n");

  beforeAll(async () => {
    system = await startSdkSystem({ installsSite: false, settings: { temperatureC: 23.4 } });
  });
  afterAll(() => system?.stop());

  test("serves its built-in pages through the relay and on the LAN", async () => {
    const source = new TextDecoder().decode(system.hardware.builtIn.get("/www/index.html"));
    // The chip fills a page's slots, so only the parts between them are served as they are.
    const script = /<script type="module" [^>]+>/.exec(source)?.[0] ?? "a script";
    for (const response of [await system.visit("/"), await system.lan("/")]) {
      const page = await response.text();
      expect(page).toMatch(/^<!doctype html>.*<\/html>\s*$/is);
      expect(page).toContain(script);
    }
  });

  test("has something for a LAN client without gzip", async () => {
    const ask = async (path: string) => {
      const { status, bytes } = await askRaw(system.urls.lan, path);
      return `${status} ${bytes}`;
    };
    expect(await ask("/")).toMatch(/^200 <!doctype html>/i);
    expect(await ask("/lite")).toMatch(/^200 <!doctype html>/i);
    expect(await ask("/nothing")).toMatch(/^404 <!doctype html>/i);
    expect(await ask("/history")).toMatch(/^200 <!doctype html>/i);
    expect(await ask("/chipsite.js")).toMatch(/^406 .*curl --compressed/);
  });

  test("answers for its name by mDNS", async () => {
    const group = await system.engine.mdnsGroup;
    const heard = once(group, "message");
    await system.powerCycle();
    const [, { port, address }] = await heard;
    const answers: unknown[] = [];
    group.on("message", (packet) => answers.push(...(decode(packet).answers ?? [])));
    // Past its two announcements, an answer can only be to the question.
    await expect.poll(() => answers.length).toBe(2);
    const question = encode({ questions: [{ type: "A", name: "chipsite.local" }] });
    await expect
      .poll(() => {
        group.send(question, port, address);
        return answers[2];
      })
      .toMatchObject({ name: "chipsite.local", type: "A" });
  });

  test("has its places back after clients that vanish at any point", async () => {
    for (let count = 0; count < 60; count++) {
      const socket = await openSocket(system.urls.lan);
      if (count % 3 > 0) socket.write("GET / HTTP/1.1\r\nhost: chipsite.local\r\n\r\n");
      if (count % 3 > 1) await Promise.race([once(socket, "data"), once(socket, "close")]).catch(() => {});
      socket.resetAndDestroy();
    }
    await expect.poll(async () => (await system.lan("/ping")).status).toBe(200);
    expect(system.chip.crashes).toBe(0);
  });

  test("reads the simulated parts", async () => {
    await expect.poll(async () => (await system.lan("/stats")).text()).toContain("23.4");
  });

  test.each(["throw", "reject"] as const)("outlives a callback that fails by %s", async (failure) => {
    system.engine.provoke(failure);
    // XS notices a rejection only once the promise is collected, which measuring brings about.
    await system.engine.measure();
    await expect
      .poll(printed)
      .toContain(failure === "throw" ? "exception on request" : "rejection on request");
    expect(system.chip.crashes).toBe(0);
  });

  test("refuses a bad chain, keeps trying and links once it is good", async () => {
    const bad = testChains().find(({ refusal }) => refusal);
    system.engine.credentials = bad ?? testChains()[0];
    system.set({ wifi: false });
    await system.waitForLink(false);
    system.set({ wifi: true });
    await expect.poll(printed).toMatch(bad?.refusal ?? /a bad chain/);
    system.engine.credentials = testChains()[0];
    await system.waitForLink();
    expect(system.chip.crashes).toBe(0);
  });

  // Each from a fresh boot, which is quicker than the link's back-off.
  test.each(testChains())("chain: $name", async (chain) => {
    system.set({ power: false });
    const start = system.log.length;
    const { bytesUp } = system.state().link;
    system.engine.credentials = chain;
    system.set({ power: true });
    if (chain.refusal) {
      await expect.poll(() => system.log.slice(start).join("\n")).toMatch(chain.refusal);
      expect(system.state().link.bytesUp).toBe(bytesUp);
    } else {
      await system.waitForLink();
    }
    expect((await system.lan("/stats")).status).toBe(200);
    expect(system.chip.crashes).toBe(0);
  });
});
