import { Resolver } from "node:dns/promises";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { describeOnEngines } from "./support/engines.ts";
import { noise } from "./support/noise.ts";
import { openSocket } from "./support/raw-http.ts";
import { startSystem } from "./support/system.ts";

const BIG = noise(2_000_000);

describeOnEngines("the chip on its board", (engine) => {
  let system;
  const stats = async () => (await system.lan("/stats")).json();

  beforeAll(async () => {
    const settings = { unplugged: ["bme280", "ccs811"] };
    system = await startSystem({ engine, settings, files: { "/www/big.bin": BIG, "/www/mine.txt": "mine" } });
  });
  afterAll(() => system?.stop());

  // The SDK's target has a stand-in of its own for the multicast group, and link.sdk.ts tests it.
  test.runIf(engine === "node" || engine === "xs")(
    "announces its name by mDNS, and answers for it",
    async () => {
      await expect.poll(() => system.state().network.hostname).toBe("chipsite");
      const resolver = new Resolver();
      resolver.setServers([`127.0.0.1:${system.state().network.udpPorts[5353]}`]);
      expect(await resolver.resolve4("chipsite.local")).toEqual(["127.0.0.1"]);
    },
  );

  test("boots without sensors, and shows them live once they are plugged in", async () => {
    expect(await stats()).toMatchObject({
      temperature: { celsius: null, fahrenheit: null },
      humidity_percent: null,
      co2_ppm: null,
      sensors: { bme_ok: false, ccs_ok: false },
    });
    const stream = await system.watch();
    system.set({ unplugged: [], temperatureC: 30, co2Ppm: 900 });
    const live = await stream.next("stats", ({ sensors }) => sensors.bme_ok && sensors.ccs_ok);
    expect(live.temperature.fahrenheit).toBeCloseTo(86, 1);
    expect([live.co2_ppm, system.state().boots]).toEqual([900, 1]);
    await stream.close();
  });

  test("serves the LAN and keeps its link through clients that abort or never finish", async () => {
    const silent = await openSocket(system.urls.lan);
    silent.write("GET / HTTP/1.1\r\nHost: chip");
    const abort = async () => {
      const socket = await openSocket(system.urls.lan);
      socket.write("GET /big.bin HTTP/1.1\r\nHost: chip\r\n\r\n");
      await new Promise((resolve) => socket.once("data", resolve).once("close", resolve));
      socket.resetAndDestroy();
    };
    for (let round = 0; round < 25; round++) await Promise.all([abort(), abort(), abort(), abort()]);
    silent.destroy();
    await expect.poll(async () => (await system.lan("/ping")).status).toBe(200);
    expect(Buffer.from(await (await system.lan("/big.bin")).arrayBuffer()).equals(BIG)).toBe(true);
    expect(system.log.filter((line) => line.includes("linked to the Worker"))).toHaveLength(1);
  });

  test("runs from flash without its card, even after a power cut, and takes the card back", async () => {
    system.set({ unplugged: ["card"] });
    await system.powerCycle();
    expect([(await system.visit("/")).status, (await system.lan("/mine.txt")).status]).toEqual([200, 503]);
    expect((await stats()).sd_free_mb).toBeNull();
    system.set({ unplugged: [] });
    await expect.poll(async () => (await system.visit("/mine.txt")).text()).toBe("mine");
    expect(await stats()).toMatchObject({ visitors: 1, sd_free_mb: expect.any(Number) });
  });

  test("links again when Wi-Fi comes back, with no restart", async () => {
    const { boots } = system.state();
    system.set({ wifi: false });
    await expect.poll(() => system.state().link.up).toBe(false);
    system.set({ wifi: true });
    await system.waitForLink();
    expect(system.state().boots).toBe(boots);
  });

  test("restarts when its heap runs low, having saved the count and said why", async () => {
    const { boots } = system.state();
    const { visitors } = await stats();
    await (await system.visit("/")).text();
    await expect.poll(async () => (await stats()).visitors).toBe(visitors + 1);
    system.set({ freeHeapBytes: 10_000 });
    await expect.poll(() => system.state().boots).toBe(boots + 1);
    system.set({ freeHeapBytes: 100_000 });
    await system.waitForLink();
    expect((await stats()).visitors).toBe(visitors + 1);
    expect(readFileSync(system.cardPath("/logs/errors.log"), "utf8")).toMatch(/free heap is \d{4} bytes/);
  });
});

async function startUnlinked(options) {
  const system = await startSystem({ ...options, waitsForLink: false });
  onTestFinished(() => system.stop());
  return system;
}

test("a card with no Worker settings gives a LAN-only site, and its mistakes are named", async () => {
  const system = await startUnlinked({
    files: { "/config.txt": "\ufeffwifi_ssid=home\r\nhostname=no spaces\r\n" },
  });
  await expect.poll(async () => (await system.lan("/")).status).toBe(200);
  expect(system.log.join("\n")).toContain("config.txt line 2: hostname must be");
  expect([(await system.visit("/ping")).status, system.state().link.bytesUp]).toEqual([503, 0]);
});

test.each([
  ["another key", { WORKER_SECRET: "another" }, /proof|key/i],
  ["another device key", { HMAC_SECRET: "another" }, /proof|key/i],
  ["no secret", { WORKER_SECRET: undefined }, /503/],
])("a Worker with %s does not link the chip, whose log says why", async (_name, vars, reason) => {
  const system = await startUnlinked({ vars });
  await expect.poll(() => system.log.find((line) => line.includes("| link |"))).toMatch(reason);
  expect([(await system.visit("/ping")).status, (await system.lan("/")).status]).toEqual([503, 200]);
});
