import { describe, expect, test } from "vitest";
import { TRIAL_LIMIT_MS } from "../../../common/admin-api.ts";
import { HttpError } from "../../../common/errors.ts";
import { makeFirmwareImage } from "../../../sim/testing/firmware-image.ts";
import { text } from "../../net/http/responses.ts";
import { multipart } from "../admin/testing/owner.ts";
import { createRig, sha256Of } from "./testing/rig.ts";
import { HEALTHY_MS } from "./trial.ts";
import { RESTART_DELAY_MS } from "./updater.ts";

const IMAGE = makeFirmwareImage(Buffer.alloc(3000, "new firmware"));
const SHA256 = sha256Of(IMAGE);
const FIRST_CHECK_MS = 5000;

async function bootOnTrial(options) {
  const rig = createRig();
  await rig.ask("/_ota", { body: IMAGE });
  return rig.boot("restart", options);
}

async function bootConfirmed() {
  const rig = await bootOnTrial();
  await rig.wait(FIRST_CHECK_MS + HEALTHY_MS);
  return rig;
}

describe("an upload", () => {
  test.each([
    ["raw", async () => ({ body: IMAGE })],
    [
      "in a form",
      () => multipart(["update", IMAGE, "a.bin"], ["sha256", `${SHA256.toUpperCase()}  a.bin\n`]),
    ],
    ["in a form with an empty digest", () => multipart(["sha256", ""], ["image", IMAGE, "a.bin"])],
  ])("%s is answered, and then the chip restarts into it", async (_, encode) => {
    const rig = createRig();
    expect((await rig.ask("/_ota", await encode())).json()).toEqual({ sha256: SHA256, bytes: IMAGE.length });
    expect((await rig.ask("/_ota", { body: IMAGE })).status).toBe(409);
    expect(rig.system.restarts).toBe(0);
    await rig.wait(RESTART_DELAY_MS);
    expect(rig.system.restarts).toBe(1);
    expect(rig.boot().slots.running).toEqual({ image: SHA256, state: "trial" });
  });

  test("may arrive a byte at a time", async () => {
    const readBody = async (sink) => {
      for (const byte of IMAGE) sink(Uint8Array.of(byte));
    };
    const rig = createRig();
    await rig.ask("/_ota", { body: "", readBody });
    expect(rig.boot().slots.running.image).toBe(SHA256);
  });

  test.each([
    ["nothing", "", Buffer.alloc(0), 422, "only 0 bytes", true],
    ["a page", "", Buffer.alloc(99, "<html>"), 422, "not an ESP32 application", true],
    ["a merged image", "", Buffer.concat([Buffer.alloc(4096, 255), IMAGE]), 422, "merged", true],
    ["a bootloader", "", IMAGE.with(32, 0), 422, "bootloader", true],
    ["an image for another chip", "", makeFirmwareImage(Buffer.alloc(9), 9), 422, "ESP32-S3", true],
    ["an image without a digest", "", IMAGE.with(23, 0), 422, "without a SHA-256", true],
    ["a mistyped digest", "?sha256=abc", IMAGE, 400, "64 hex digits", true],
    ["half an image", "", IMAGE.subarray(0, 1500), 422, "cut short", false],
    ["a damaged image", "", IMAGE.with(999, 0), 422, "damaged", false],
    ["another image than was meant", `?sha256=${"0".repeat(64)}`, IMAGE, 422, SHA256, false],
    ["too much", "", Buffer.concat([IMAGE, Buffer.alloc(0x1e_8000)]), 413, "larger", false],
  ])("of %s is refused", async (_, query, body, status, reason, keepsWayBack) => {
    const rig = await bootConfirmed();
    expect(await rig.ask(`/_ota${query}`, { body })).toMatchObject({
      status,
      text: expect.stringContaining(reason),
    });
    await rig.wait(10 * RESTART_DELAY_MS);
    expect(rig.system.restarts).toBe(0);
    expect(await rig.status()).toMatchObject({ state: "idle", canRollBack: keepsWayBack });
    expect((await rig.ask("/admin/rollback", { body: "" })).status).toBe(keepsWayBack ? 200 : 409);
    expect(rig.boot().slots.running).toEqual({ image: SHA256, state: "valid" });
  });

  test("that says it is too large is not read", async () => {
    const options = {
      body: "",
      headers: { "content-length": "4000000" },
      readBody: () => expect.unreachable(),
    };
    expect((await createRig().ask("/_ota", options)).status).toBe(413);
  });

  test("shuts out a second one until it breaks off", async () => {
    const rig = createRig();
    const sending = Promise.withResolvers();
    const readBody = (sink) => {
      sink(IMAGE.subarray(0, 1000));
      return sending.promise;
    };
    const first = rig.ask("/_ota", { body: "", readBody });
    await rig.wait(0);
    expect(await rig.status()).toMatchObject({ state: "receiving", receivedBytes: 1000 });
    expect((await rig.ask("/_ota", { body: IMAGE })).status).toBe(409);
    sending.reject(new HttpError(400, "It broke off."));
    expect((await first).status).toBe(400);
    expect((await rig.status()).last).toMatchObject({ outcome: "failed", reason: "It broke off." });
    expect((await rig.ask("/_ota", { body: IMAGE })).status).toBe(200);
  });

  test.each([
    ["write", 500],
    ["activate", 422],
  ])("fails if the slot's %s does", async (step, status) => {
    const rig = createRig();
    const writer = { write() {}, activate() {}, close() {} };
    writer[step] = () => {
      throw new Error("flash fault");
    };
    rig.core.board.update.begin = () => writer;
    expect(await rig.ask("/_ota", { body: IMAGE })).toMatchObject({
      status,
      text: expect.stringContaining("flash fault"),
    });
    expect(await rig.status()).toMatchObject({ state: "idle", last: { outcome: "failed" } });
  });

  test("does not need room in the flash file system", async () => {
    const rig = createRig();
    rig.flash.full = true;
    expect((await rig.ask("/_ota", { body: IMAGE })).status).toBe(200);
    await rig.boot().wait(FIRST_CHECK_MS + HEALTHY_MS);
    expect(rig.slots.running).toEqual({ image: SHA256, state: "valid" });
  });
});

describe("the trial", () => {
  test("ends after a healthy minute, with no card and no Worker", async () => {
    const rig = await bootOnTrial({ link: { isUp: false } });
    rig.core.board.card.present = false;
    await rig.wait(FIRST_CHECK_MS + HEALTHY_MS - 1);
    expect(await rig.status()).toMatchObject({ state: "trial", trialSecondsLeft: 1 });
    expect((await rig.ask("/_ota", { body: IMAGE })).status).toBe(409);
    await rig.wait(1);
    expect(await rig.boot().status()).toMatchObject({
      state: "idle",
      canRollBack: true,
      last: { outcome: "confirmed", sha256: SHA256 },
    });
  });

  test("starts its minute again when Wi-Fi drops, even between two checks", async () => {
    const rig = await bootOnTrial();
    await rig.wait(56_000);
    rig.radio.drop();
    rig.radio.inRange = true;
    await rig.wait(HEALTHY_MS);
    expect(rig.slots.running.state).toBe("trial");
    await rig.wait(FIRST_CHECK_MS);
    expect(rig.slots.running.state).toBe("valid");
  });

  test.each([
    ["cannot join Wi-Fi", { radio: { inRange: false } }, undefined, "network not found"],
    ["answers with errors", {}, async () => text(500, "broken"), "/ping"],
    ["never answers", {}, () => new Promise(() => {}), "/ping"],
    ["would not let the owner in", { config: { admin_pass: "" } }, undefined, "/admin/update"],
  ])("gives up an image that %s", async (_, options, site, reason) => {
    const rig = await bootOnTrial(options);
    rig.site = site ?? rig.site;
    await rig.wait(TRIAL_LIMIT_MS - 1);
    expect(rig.system.restarts).toBe(0);
    await rig.wait(1);
    expect(rig.system.restarts).toBe(1);
    expect(rig.boot().slots.running.image).toBe("factory");
    expect((await rig.status()).last).toEqual({
      outcome: "rolled-back",
      sha256: SHA256,
      reason: expect.stringContaining(reason),
    });
  });

  test.each([
    ["crash", "crashed"],
    ["power-on", "power failed"],
  ])("that ends in %s is reported by the old firmware", async (resetReason, reason) => {
    const rig = (await bootOnTrial()).boot(resetReason);
    expect(await rig.status()).toMatchObject({
      canRollBack: false,
      last: { outcome: "rolled-back", reason: expect.stringContaining(reason) },
    });
  });

  test("makes an ordinary restart wait for the confirmation", async () => {
    const rig = await bootOnTrial();
    rig.core.lifecycle.restart("new settings");
    await rig.wait(HEALTHY_MS);
    expect(rig.system.restarts).toBe(0);
    await rig.wait(FIRST_CHECK_MS);
    expect(rig.system.restarts).toBe(1);
    expect(rig.boot().slots.running.image).toBe(SHA256);
  });
});

describe("going back", () => {
  test.each([
    ["during the trial", bootOnTrial, "rolled-back"],
    ["after it", bootConfirmed, "reverted"],
  ])("%s answers first", async (_, start, outcome) => {
    const rig = await start();
    expect((await rig.ask("/admin/rollback", { body: "" })).json()).toEqual({ ok: true });
    expect(rig.system.restarts).toBe(0);
    await rig.wait(RESTART_DELAY_MS);
    expect(rig.system.restarts).toBe(1);
    await rig.boot().wait(FIRST_CHECK_MS + HEALTHY_MS);
    expect(rig.slots.running).toEqual({ image: "factory", state: "valid" });
    expect((await rig.status()).last.outcome).toBe(outcome);
  });

  test.each([
    ["during the trial", bootOnTrial],
    ["after it", bootConfirmed],
  ])("%s tells the features of the restart, so that outputs are made safe", async (_, start) => {
    const rig = await start();
    const flushes = [];
    rig.core.lifecycle.register({
      flush: (isRestarting) => flushes.push([isRestarting, rig.system.restarts]),
    });
    await rig.ask("/admin/rollback", { body: "" });
    await rig.wait(RESTART_DELAY_MS);
    expect(flushes).toEqual([[true, 0]]);
  });

  test("wins over a trial that would end in the same second", async () => {
    const rig = await bootOnTrial();
    await rig.wait(FIRST_CHECK_MS + HEALTHY_MS - 1);
    await rig.ask("/admin/rollback", { body: "" });
    await rig.wait(RESTART_DELAY_MS);
    expect(rig.boot().slots.running.image).toBe("factory");
  });

  test("to a slot that turns out empty leaves the chip running, and says so", async () => {
    const rig = await bootConfirmed();
    rig.core.board.update.begin().close();
    await rig.ask("/admin/rollback", { body: "" });
    await rig.wait(RESTART_DELAY_MS);
    expect(await rig.status()).toMatchObject({
      state: "idle",
      canRollBack: false,
      last: { outcome: "failed" },
    });
  });
});
