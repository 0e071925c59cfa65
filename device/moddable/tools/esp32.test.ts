import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BOARDS } from "../../common/boards.ts";
import { bundle } from "./app.ts";
import { formatPartitions } from "./board-settings.ts";
import { collectBuiltIn } from "./built-in-files.ts";
import { buildFirmware, findIgnoredSettings } from "./esp32.ts";

const folder = mkdtempSync(join(tmpdir(), "chipsite-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(path, content = "") {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
  return join(folder, path);
}

test("a build says which part of the toolchain is missing", async () => {
  const build = (env) => buildFirmware({ outputFolder: folder, env });
  const MODDABLE = join(folder, "sdk");
  await expect(build({})).rejects.toThrow("MODDABLE is not set");
  await expect(build({ MODDABLE })).rejects.toThrow("holds no Moddable SDK");
  write("sdk/tools/VERSION", "8.2.3");
  await expect(build({ MODDABLE })).rejects.toThrow("installation is unfinished");
  for (const host of ["lin", "mac", "win"]) write(`sdk/build/bin/${host}/release/mcconfig`);
  await expect(build({ MODDABLE })).rejects.toThrow("IDF_PATH is not set");
  const withIdf = () => build({ MODDABLE, IDF_PATH: folder });
  await expect(withIdf()).rejects.toThrow("holds no ESP-IDF");
  for (const [version, complaint] of [
    ["6.0.0", /needs ESP-IDF 6.0.2, not 6.0.0.*git checkout v6.0.2/s],
    ["6.1.2", "not 6.1.2"],
    ["6.0.2", "idf.py, xtensa-esp32-elf-gcc"],
    ["6.0.10", "idf.py, xtensa-esp32-elf-gcc"],
  ]) {
    const lines = "set(IDF_VERSION_MAJOR $1)\nset(IDF_VERSION_MINOR $2)\nset(IDF_VERSION_PATCH $3)\n";
    write("tools/cmake/version.cmake", version.replace(/(\d+)\.(\d+)\.(\d+)/, lines));
    await expect(withIdf()).rejects.toThrow(complaint);
  }
});

test("an owner's files and config go into the image", async () => {
  write("site/index.html", "mine");
  write("site/.git/config");
  const configFile = write("config.txt", "wifi_ssid=home\n");
  const files = await collectBuiltIn({ configFile, siteFolder: join(folder, "site") });
  expect(String(files.get("/www/index.html"))).toBe("mine");
  expect(String(files.get("/config.txt"))).toBe("wifi_ssid=home\n");
  expect([...files.keys()].filter((path) => /index\.html\.gz|\.git/.test(path))).toEqual([]);
  expect([...files.keys()].filter((path) => /www\/(404|history)\.html/.test(path)).sort()).toEqual([
    "/www/404.html",
    "/www/history.html",
  ]);
});

test("a config with a mistake is not built in", async () => {
  await expect(collectBuiltIn({ configFile: write("bad.txt", "status_led=many\n") })).rejects.toThrow(
    "status_led",
  );
});

test("the ESP32's bundle imports only the SDK's modules", async () => {
  const imports = (await bundle("esp32/main.ts")).match(/(?<=^import .* from ").*(?=";)/gm);
  expect(imports).toContain("embedded:io/digital");
  expect(imports?.filter((name) => /^(\.|@|node:)/.test(name))).toEqual([]);
});

test.each(BOARDS)("the partitions of an $name fill its flash without overlap, and never change", (board) => {
  const lines = formatPartitions(board).trim().split("\n");
  const rows = lines.map((line) => line.split(",").slice(3, 5).map(Number));
  const ends = rows.map(([start, size]) => start + size);
  expect(ends).toEqual([...rows.slice(1).map(([start]) => start), board.flashBytes]);
  expect(rows.map(([, size]) => size / 1024)).toEqual(
    {
      esp32: [8, 20, 1952, 32, 1952, 96],
      "esp32-s3-8mb": [8, 20, 2304, 2304, 3520],
      "esp32-s3-16mb": [8, 20, 2304, 2304, 11_712],
    }[board.name],
  );
});

test("a setting that ESP-IDF dropped or changed is found", () => {
  const wanted =
    "# CONFIG_NOTE=y\nCONFIG_A=y\nCONFIG_B=n\nCONFIG_C=4\r\nCONFIG_D=y\nCONFIG_E=n\nCONFIG_F=n\n";
  const built = "CONFIG_A=y\r\n# CONFIG_B is not set\nCONFIG_C=40\nCONFIG_E=y\n";
  expect(findIgnoredSettings(wanted, built)).toEqual(["CONFIG_C=4", "CONFIG_D=y", "CONFIG_E=n"]);
});
