import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { writeAppModule } from "../../device/moddable/tools/owners-app.ts";
import { nodeEngine } from "../../device/sim/board/engine.ts";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { HEALTHY_MS } from "../../device/src/system/update/trial.ts";
import { appOf } from "../support/app.ts";
import { withSkips } from "../support/skipping-engine.ts";
import { startSystem } from "../support/system.ts";
import { chipsite, siteFor } from "./support/run.ts";

const RUNNING = 'export default () => { throw new Error("no lamp"); };';
const NEWER = "export default (site) => site.log(1);";

const engine = withSkips(nodeEngine(startFirmware));
let system;
beforeAll(async () => {
  system = await startSystem({ engine, app: await appOf(RUNNING) });
});
afterAll(() => system?.stop());
afterEach(() => vi.unstubAllEnvs());

const run = (command, folder, ...flags) =>
  chipsite(command, "--dir", folder, "--host", system.urls.lan, ...flags);
const siteWith = (source, files = {}) =>
  siteFor(system, `worker_url=${system.urls.site}\n`, { ...(source && { "app.ts": source }), ...files });

test.each([
  [NEWER, ["The chip runs an older app than this folder's."]],
  [undefined, ["The chip runs an app, and this folder has no app.ts."]],
  [`// The same code.\r\n${RUNNING}`, []],
])("push and doctor compare the chip's app with %j", async (source, gaps) => {
  const folder = siteWith(source);
  const { err } = await run("push", folder, "--dry-run");
  expect(err.match(/^The chip runs an .*?\.(?= To)/gm) ?? []).toEqual(gaps);
  const { checks } = (await run("doctor", folder, "--json")).json();
  const details = checks.filter(({ name, cure }) => name === "App" && cure.includes("chipsite ota"));
  expect(details.map(({ detail }) => detail)).toEqual(["start: no lamp (app.ts:1)", ...gaps]);
});

test("flash and ota name what cannot work on the chip before they look for the SDK", async () => {
  vi.stubEnv("MODDABLE", undefined);
  const folder = siteWith('import "node:fs";\nexport default () => {};');
  for (const { code, err } of [await chipsite("flash", "--dir", folder), await run("ota", folder)])
    expect([code, err]).toEqual([1, "app.ts:1: node:fs is a part of Node, which the chip does not run."]);
});

test("ota warns before it builds a folder that lacks the chip's app", async () => {
  vi.stubEnv("MODDABLE", undefined);
  expect((await run("ota", siteWith())).err).toMatch(/removes the app that the chip runs\.\n.*Moddable/);
});

test.each([
  [undefined, "This image has no app"],
  ["export default () => {};", "This image's app is neither the chip's nor this folder's"],
  [RUNNING, undefined],
  [NEWER, undefined],
])("ota --image of an image with the app %j warns: %s", async (source, warning) => {
  // For another chip, so that it is refused and no trial begins.
  const image = makeFirmwareImage(Buffer.from(source ? writeAppModule(await appOf(source)) : "none"), 9);
  const folder = siteWith(NEWER, { "image.bin": image });
  const { err } = await run("ota", folder, "--image", join(folder, "image.bin"));
  expect([/^This image[^,]*/.exec(err)?.[0], err]).toEqual([warning, expect.stringContaining("422")]);
});

function releasedBoard(name, chipFamily) {
  const image = makeFirmwareImage(Buffer.from(name));
  const parts = [{ path: "firmware.bin", offset: 0x10000, sha256: sha256(image) }];
  const manifest = { name: "chipsite", version: "9.0.0", builds: [{ chipFamily, flashBytes: 1, parts }] };
  return { [`${name}/firmware.bin`]: image, [`${name}/manifest.json`]: JSON.stringify(manifest) };
}

test("ota --image says so if a release lacks the chip's board", async () => {
  const folder = siteWith(NEWER, { ...releasedBoard("a", "simulated"), ...releasedBoard("b", "simulated") });
  const { code, err } = await run("ota", folder, "--image", folder);
  expect([code, err]).toEqual([1, expect.stringContaining("no image for an esp32, only for a, b")]);
});

test("ota --image sends a release's firmware for the chip, and tells what the app then threw", async () => {
  const folder = siteWith(NEWER, { ...releasedBoard("a", "ESP32-S3"), ...releasedBoard("esp32", "ESP32") });
  const running = run("ota", folder, "--image", folder, "--json");
  const state = async () => (await (await system.admin("/admin/update")).json()).state;
  await expect.poll(state, { timeout: 100_000 }).toBe("trial");
  await engine.skip(HEALTHY_MS + 10_000);
  expect((await running).json()).toMatchObject({
    sha256: sha256(readFileSync(join(folder, "esp32/firmware.bin"))),
    outcome: "confirmed",
    appErrors: ["start: no lamp (app.ts:1)"],
  });
});
