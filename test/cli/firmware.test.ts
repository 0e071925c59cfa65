import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { nodeEngine } from "../../device/sim/board/engine.ts";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { HEALTHY_MS } from "../../device/src/system/update/trial.ts";
import { withSkips } from "../support/skipping-engine.ts";
import { startSystem } from "../support/system.ts";
import { chipsite, configOf, newSite, siteFor } from "./support/run.ts";
import { stubToolchain } from "./support/toolchain.ts";

const engine = withSkips(nodeEngine(startFirmware));
let system;
beforeAll(async () => {
  system = await startSystem({ engine });
});
afterAll(() => system?.stop());
afterEach(() => vi.unstubAllEnvs());

const newImage = (chipId = 0) => makeFirmwareImage(randomBytes(200_000), chipId);
const ota = (folder, ...flags) =>
  chipsite("ota", "--dir", folder, "--host", system.urls.lan, "--json", ...flags);
const holdsKey = (folder) =>
  readFileSync(join(folder, ".chipsite/firmware/chipsite/built-in.bin")).includes(
    configOf(folder).worker_key,
  );

function otaOf(image, ...flags) {
  const folder = siteFor(system, "", { "image.bin": image });
  return ota(folder, "--image", join(folder, "image.bin"), ...flags);
}

async function trialBegun() {
  const state = async () => (await (await system.admin("/admin/update")).json()).state;
  await expect.poll(state, { timeout: 100_000 }).toBe("trial");
}

test("flash says how to get the SDK", async () => {
  vi.stubEnv("MODDABLE", undefined);
  const { code, err } = await chipsite("flash", "--dir", await newSite());
  expect([code, err]).toEqual([1, expect.stringContaining("Install Moddable SDK")]);
});

test("flash builds, and hands the port to ESP-IDF", async () => {
  const [folder, image] = [await newSite(), newImage()];
  const { idfCalls } = stubToolchain(image);
  const run = await chipsite("flash", "--dir", folder, "--port", "COM5", "--with-config", "--json");
  expect(run.json()).toMatchObject({ bytes: image.length, flashed: true });
  expect([idfCalls(), holdsKey(folder)]).toEqual(["-p COM5 flash\n", true]);
  expect(run.err).toContain("Do not share it");
});

test("ota builds an image without secrets, and waits until the chip has kept it", async () => {
  const [folder, image] = [siteFor(system), newImage()];
  const { idfCalls } = stubToolchain(image);
  const running = ota(folder);
  await trialBegun();
  await engine.skip(HEALTHY_MS + 10_000);
  expect((await running).json()).toMatchObject({ outcome: "confirmed", sha256: sha256(image) });
  expect([system.state().update.image, holdsKey(folder), idfCalls()]).toEqual([sha256(image), false, ""]);
});

test("ota fails with the chip's reason when the old firmware comes back", async () => {
  const running = otaOf(newImage());
  await trialBegun();
  await system.powerCycle();
  expect(await running).toMatchObject({
    code: 1,
    err: expect.stringContaining("The power failed during the trial"),
  });
});

test("ota refuses a wrong file, and a chip that is on trial", async () => {
  expect((await otaOf(Buffer.alloc(4_000_000))).err).toContain("larger than a firmware slot");
  expect(await otaOf(newImage(9))).toMatchObject({ code: 1, err: expect.stringContaining("answered 422") });
  expect((await otaOf(newImage(), "--detach")).json().outcome).toBe("pending");
  await trialBegun();
  expect((await otaOf(newImage())).err).toContain("busy with an update");
});
