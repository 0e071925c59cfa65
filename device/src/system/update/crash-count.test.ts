import { expect, test } from "vitest";
import { makeFirmwareImage } from "../../../sim/testing/firmware-image.ts";
import { Watchdog } from "../watchdog/watchdog.ts";
import { allowNormalBoot, STABLE_MS } from "./crash-count.ts";
import { createRig } from "./testing/rig.ts";

const modesAfter = (rig, ...reasons) => reasons.map((reason) => rig.boot(reason).isSafeMode);

test("the third crash in a row brings safe mode, and a power cycle ends it", () => {
  const modes = modesAfter(
    createRig(),
    "crash",
    "watchdog",
    "brownout",
    "crash",
    "crash",
    "power-on",
    "crash",
  );
  expect(modes).toEqual([false, false, false, true, true, false, false]);
});

test("crashes with a stable run between them never add up", async () => {
  const rig = createRig();
  for (let crash = 0; crash < 5; crash++) {
    expect(rig.boot("crash").isSafeMode).toBe(false);
    await rig.wait(STABLE_MS);
  }
});

test("neither healthy boots nor further crashes write to flash", async () => {
  const rig = createRig();
  for (const reason of ["power-on", "restart", "brownout"]) await rig.boot(reason).wait(STABLE_MS);
  expect(rig.flash.changes).toBe(0);
  modesAfter(rig, "crash", "crash", "crash");
  const { changes } = rig.flash;
  modesAfter(rig, "crash", "crash", "crash");
  expect(rig.flash.changes).toBe(changes);
});

test("after a way out, one crash is enough to come back", () => {
  const rig = createRig();
  modesAfter(rig, "crash", "crash", "crash");
  allowNormalBoot(rig.core.board);
  expect(modesAfter(rig, "restart", "crash")).toEqual([false, true]);
});

test("an image on trial never starts in safe mode", async () => {
  const rig = createRig();
  modesAfter(rig, "crash", "crash", "crash");
  await rig.ask("/_ota", { body: makeFirmwareImage(Buffer.from("a cure")) });
  expect(modesAfter(rig, "restart", "crash")).toEqual([false, true]);
});

test("restarts for want of heap count as crashes", async () => {
  const rig = createRig();
  for (let run = 0; run < 3; run++) {
    expect(rig.isSafeMode).toBe(false);
    new Watchdog(rig.core, rig.station);
    rig.system.freeHeapBytes = 1000;
    await rig.wait(10_000);
    rig.boot("restart");
  }
  expect(rig.isSafeMode).toBe(true);
});

test("a damaged count or a dead flash does not stop the boot", () => {
  const rig = createRig();
  rig.flash.put("/crashes.json", "{");
  expect(modesAfter(rig, "crash", "crash", "crash")).toEqual([false, false, true]);
  rig.flash.present = false;
  expect(modesAfter(rig, "crash")).toEqual([false]);
});
