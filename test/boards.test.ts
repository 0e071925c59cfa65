import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BOARDS, findBoard } from "../device/common/boards.ts";
import { parseConfig } from "../device/common/config/parse-config.ts";
import { pinProblem } from "../device/common/config/pins.ts";
import { sha256 } from "../device/host/card/site-plan.ts";
import { makeFirmwareImage } from "../device/sim/testing/firmware-image.ts";
import { temporaryFolder } from "../device/sim/testing/probe.ts";
import { chipsite, writeFiles } from "./cli/support/run.ts";
import { stubToolchain } from "./cli/support/toolchain.ts";
import { startSystem } from "./support/system.ts";

const S3 = findBoard("esp32-s3-16mb");

let system;
beforeAll(async () => {
  system = await startSystem({ board: S3, config: { admin_pass: "a long secret", status_led: 47 } });
  // A chip that has never had a card, with the settings that this one left in its flash.
  system.set({ power: false, unplugged: ["card"] });
  rmSync(join(system.folders.flash, "card-seen"));
  system.set({ power: true });
  await system.waitForLink();
});
afterAll(() => system?.stop());

const read = async (path) => (await system.admin(path)).json();
const send = (path, body) => system.admin(`${path}sha256=${sha256(body)}`, { method: "POST", body });
const parse = (text, board) => parseConfig(Buffer.from(text), board);

test.each(BOARDS)("the default pins of $name are its own, and all different", (board) => {
  const pins = Object.values(board.defaultPins);
  expect(pins.filter((pin) => pinProblem(pin, "output", board))).toEqual([]);
  expect(new Set(pins).size).toBe(pins.length);
});

test("an S3's pins are those of its data sheet", () => {
  const fit = (use) => Array.from({ length: 64 }, (_, pin) => pin).filter((pin) => !pinProblem(pin, use, S3));
  const upTo = (last) => Array.from({ length: last + 1 }, (_, pin) => pin);
  expect(fit("output")).toEqual([...upTo(18), 21, 38, 39, 40, 41, 42, 45, 46, 47, 48]);
  expect(fit("analog")).toEqual(upTo(10).slice(1));
  expect(pinProblem(11, "analog", S3)).toBe("pin 11 is on ADC2, which Wi-Fi takes: use one from 1 to 10");
});

test("config.txt is read for the board that it names, wherever that line is, unless one is given", () => {
  expect(parse("i2c_sda=7\nBoard = ESP32-S3-8MB  # the new one\nsd_cs=\n")).toMatchObject({
    config: { i2c_sda: 7, i2c_scl: 9, sd_cs: 10 },
    problems: [],
  });
  expect(parse("i2c_sda=7\n").problems[0].message).toContain("wired to the flash");
  expect(parse("board=esp32\ni2c_sda=22\n", S3).problems[0].message).toContain("the ESP32-S3 has no pin 22");
  expect(parse("board=s3\n").problems[0].message).toContain("must be one of esp32, esp32-s3-8mb");
});

test("an S3 runs on its own pins", async () => {
  expect(await read("/admin/settings")).toMatchObject({
    values: { i2c_sda: 8, status_led: 47 },
    problems: [],
  });
  const things = [
    { id: "lamp", kind: "switch", pin: 40 },
    { id: "soil", kind: "analog", pin: 4 },
    { id: "old", kind: "analog", pin: 34 },
  ];
  await send("/_upload?path=/things.json&", Buffer.from(JSON.stringify({ things })));
  await expect.poll(() => system.state().pinModes).toMatchObject({ 40: "output", 4: "analog" });
  expect(JSON.stringify(await read("/admin/things"))).toContain("pin 34 is kept for PSRAM");
  expect(() => system.set({ pins: { 22: 1 } })).toThrow("not a pin that the ESP32-S3 has free");
});

test("a site of megabytes needs no card", async () => {
  const film = Buffer.alloc(1_500_000, "chipsite");
  expect((await send("/_upload?path=/www/film.bin&", film)).status).toBe(200);
  expect(Buffer.from(await (await system.visit("/film.bin")).arrayBuffer()).equals(film)).toBe(true);
  expect(await read("/admin/info")).toMatchObject({ board: S3.name, storage: "flash" });
  expect((await read("/admin/selftest")).tests).toContainEqual(
    expect.objectContaining({ name: "Card", status: "pass" }),
  );
});

test("an S3 refuses an ESP32's image", async () => {
  const response = await send("/_ota?", makeFirmwareImage(Buffer.alloc(4096)));
  expect([response.status, await response.text()]).toEqual([
    422,
    expect.stringContaining("another chip (ESP32), not the ESP32-S3"),
  ]);
});

test("flash builds for --board, and ota refuses one that the chip is not", async () => {
  stubToolchain(makeFirmwareImage(Buffer.alloc(4096), S3.imageChipId));
  const folder = writeFiles(temporaryFolder(), { "config.txt": "admin_pass=a long secret\ni2c_sda=47\n" });
  const run = (...words) => chipsite(...words, "--dir", folder);
  const built = await run("flash", "--board", S3.name, "--with-config", "--build-only", "--json");
  expect(built.json()).toMatchObject({ slotBytes: S3.slotBytes });
  const settings = join(folder, ".chipsite/firmware", S3.name, "board/sdkconfig.defaults");
  expect(readFileSync(settings, "utf8")).toContain("CONFIG_ESPTOOLPY_FLASHSIZE_16MB=y");
  expect((await run("flash", "--board", "c3")).err).toContain("--board must be one of esp32,");
  const wrong = await run("ota", "--board", "esp32-s3-8mb", "--host", new URL(system.urls.lan).host);
  expect([wrong.code, wrong.err]).toEqual([1, expect.stringContaining(`The chip is an ${S3.name}`)]);
});
