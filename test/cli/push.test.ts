import { randomBytes } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { parseHost, refusePublic } from "../../cli/lan/address.ts";
import { startSystem } from "../support/system.ts";
import { chipsite, readFiles, siteFor, writeFiles } from "./support/run.ts";

let system;
beforeAll(async () => {
  system = await startSystem({ installsSite: false, files: { "/www/by-hand.txt": "stays" } });
});
afterAll(() => system?.stop());
afterEach(() => vi.unstubAllEnvs());

const push = (folder, ...flags) =>
  chipsite("push", "--dir", folder, "--host", system.urls.lan, "--json", ...flags);
const textOf = async (path) => (await system.visit(path)).text();

test("sends only what has changed, and the public site shows it", async () => {
  const film = randomBytes(300_000);
  const folder = siteFor(system, "", {
    "www/index.html": "one",
    "www/a b+é/film.bin": film,
    "www/empty.txt": "",
  });
  const before = readFiles(system.cardPath("www"));
  expect((await push(folder, "--dry-run")).json().written).toContain("/www/index.html");
  expect(readFiles(system.cardPath("www"))).toEqual(before);

  const first = await push(folder);
  expect(first.code, first.err).toBe(0);
  expect(first.err).toMatch(/^ *\d+% \/www\/index\.html$/m);
  expect(await textOf("/")).toBe("one");
  expect(readFileSync(system.cardPath("www/a b+é/film.bin")).equals(film)).toBe(true);

  const { bytesRead } = system.state().card;
  expect((await push(folder)).json()).toMatchObject({ written: [], removed: [], unsentSettings: [] });
  expect(system.state().card.bytesRead - bytesRead).toBeLessThan(film.length);

  writeFiles(folder, { "www/index.html": "two" });
  rmSync(join(folder, "www/a b+é"), { recursive: true });
  expect((await push(folder)).json()).toMatchObject({
    written: ["/www/index.html"],
    removed: ["/www/a b+é/film.bin"],
  });
  await expect.poll(() => textOf("/")).toBe("two");

  rmSync(join(folder, "www/index.html"));
  expect((await push(folder)).json().written).toEqual(["/www/index.html"]);
  expect(await textOf("/by-hand.txt")).toBe("stays");
});

test("a .gz outlives the page that it came with", async () => {
  const folder = siteFor(system, "", { "www/a.html": "plain", "www/a.html.gz": "packed" });
  await push(folder);
  rmSync(join(folder, "www/a.html"));
  await push(folder);
  const files = readFiles(system.cardPath("www"));
  expect([files["a.html"], files["a.html.gz"]]).toEqual([undefined, "packed"]);
});

test("a file can give way to a folder of its name", async () => {
  await push(siteFor(system, "", { "www/about": "a file" }));
  expect((await push(siteFor(system, "", { "www/about/me.txt": "me" }))).code).toBe(0);
  expect(await textOf("/about/me.txt")).toBe("me");
});

test("keeps a copy of what was edited on the chip, and passes on the chip's complaints", async () => {
  system.writeCard("/things.json", "[] // made in the panel");
  const folder = siteFor(system, "", { "things.json": '[{"id":"lamp","kind":"switch","pin":36}]' });
  expect((await push(folder)).json().mistakes).toEqual([expect.stringMatching(/line 1.*lamp.*36/)]);
  expect(Object.values(readFiles(join(folder, ".chipsite/replaced")))).toEqual(["[] // made in the panel"]);
});

test("passes on a warning about a pin", async () => {
  const folder = siteFor(system, "", { "things.json": '[{"id":"lamp","kind":"switch","pin":12}]' });
  expect((await push(folder)).json()).toMatchObject({
    mistakes: [],
    warnings: [expect.stringMatching(/line 1.*lamp.*pin 12/)],
  });
});

test("a full card, a missing card and a dead chip each get their own error, and the next push catches up", async () => {
  await push(siteFor(system, ""));
  const folder = siteFor(system, "", { "www/big.bin": randomBytes(2_000_000) });
  const failure = async (settings) => {
    system.set(settings);
    if (settings.unplugged) await system.powerCycle();
    const { code, err } = await push(folder);
    system.set({ cardFull: false, unplugged: [], power: true });
    return code === 1 && err;
  };
  expect(await failure({ cardFull: true })).toContain("no room");
  expect(await failure({ unplugged: ["card"] })).toContain("card is out");
  expect(await failure({ power: false })).toMatch(/does not answer.*--host/);
  await system.waitForLink();
  expect((await push(folder)).json().written).toEqual(["/www/big.bin"]);
});

test("settings go only when asked for, and a new password needs the old one once", async () => {
  const config = readFileSync(system.cardPath("/config.txt"));
  onTestFinished(() => {
    system.writeCard("/config.txt", config);
    return system.powerCycle();
  });
  const folder = siteFor(system, "site_title=Renamed\nadmin_pass=a new password\n");
  expect(await push(folder)).toMatchObject({ code: 1, err: expect.stringContaining("CHIPSITE_ADMIN_PASS") });
  vi.stubEnv("CHIPSITE_ADMIN_PASS", system.config.admin_pass);
  expect((await push(folder)).json()).toMatchObject({ unsentSettings: ["site_title"], restarts: false });
  const { boots } = system.state();
  const sent = await push(folder, "--settings");
  expect(sent.json().restarts).toBe(true);
  expect(sent.out + sent.err).not.toContain("a new password");
  await expect.poll(() => system.state().boots).toBe(boots + 1);
  await system.waitForLink();
  vi.unstubAllEnvs();
  expect((await push(folder, "--settings")).json()).toMatchObject({ restarts: false });
});

test("a chip without a card gets the folder's files alone", async () => {
  const { admin_pass } = system.config;
  const config = `wifi_ssid=simulated\nadmin_pass=${admin_pass}\n`;
  const files = { "../flash/config.txt": config };
  const bare = await startSystem({ files, settings: { unplugged: ["card"] }, waitsForLink: false });
  onTestFinished(() => bare.stop());
  await expect.poll(async () => (await bare.lan("/ping")).status).toBe(200);
  const folder = siteFor(bare, config, { "www/index.html": "one" });
  const written = async () => (await push(folder, "--host", bare.urls.lan)).json().written;
  expect(await written()).toEqual(["/www/index.html"]);
  expect(await (await bare.lan("/")).text()).toBe("one");
  expect(await written()).toEqual([]);
});

test("the password goes to no address outside the LAN", () => {
  expect(() => refusePublic("wall.example.com", "203.0.113.5")).toThrow("LAN only");
  expect(() => parseHost("https://wall.example.com")).toThrow("--host must be");
  expect(parseHost("http://wall.local/admin")).toEqual({
    name: "wall.local",
    hostname: "wall.local",
    port: 80,
  });
});
