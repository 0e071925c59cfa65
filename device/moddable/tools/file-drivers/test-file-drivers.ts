import { dirname, join } from "node:path";
import { SOURCE_FOLDER, writeIfChanged } from "../app.ts";
import type { Firmware } from "../esp32.ts";
import { run, type Sdk } from "../sdk.ts";

/** Headers of the chip's C library that ESP-IDF's name, and the drivers do not use. */
const STAND_INS = {
  "sys/reent.h": "#include <reent.h>",
  "esp_newlib.h": "",
  "reent.h": "#pragma once\nstruct _reent { int unused; };",
  "machine/endian.h": "#include <endian.h>",
};

/** Runs the card's and the flash's drivers on this computer, with the settings and headers of a finished build. */
export async function testFileDrivers(sdk: Sdk, { projectFolder }: Firmware): Promise<void> {
  const workFolder = dirname(projectFolder);
  const folder = join(workFolder, "file-drivers");
  for (const [path, text] of Object.entries(STAND_INS)) writeIfChanged(join(folder, path), text);
  const printFlags = ["--eval", "flags: ; @echo $(C_DEFINES) $(C_INCLUDES)", "flags"];
  const printed = await run("make", printFlags, { cwd: workFolder, env: sdk.env });
  const flags = (printed.match(/(?<!\S)-[DI]\S+/g) ?? []).filter((flag) => !/esp_libc|newlib/.test(flag));
  const inFolder = (parent: string, ...names: string[]): string[] => names.map((name) => join(parent, name));
  const fatFs = join(sdk.env.IDF_PATH ?? "", "components/fatfs");
  const program = join(folder, "test");
  await run("cc", [
    ...[
      "-std=gnu17",
      "-w",
      "-DBOOTLOADER_BUILD=1",
      "-D__XTENSA__",
      `-I${folder}`,
      `-I${fatFs}/diskio`,
      ...flags,
    ],
    ...inFolder(fatFs, "src/ff.c", "src/ffunicode.c", "port/linux/ffsystem.c"),
    ...inFolder(join(sdk.folder, "modules/io/files/littlefs"), "lfs.c", "lfs_util.c"),
    ...inFolder(join(SOURCE_FOLDER, "esp32/c"), "fat-files.c", "flash-files.c"),
    ...[join(import.meta.dirname, "files-test.c"), "-o", program],
  ]);
  await run(program, [], { env: { TZ: "UTC" } });
}
