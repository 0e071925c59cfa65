import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../host/build/cache.ts";
import { SOURCE_FOLDER } from "./app.ts";
import { collectBuiltIn } from "./built-in-files.ts";
import { buildFirmware } from "./esp32.ts";
import { testFileDrivers } from "./file-drivers/test-file-drivers.ts";
import { OUTPUT_FOLDER } from "./linux/app-programs.ts";
import { formatReadings } from "./linux/budget.ts";
import { buildLinux } from "./linux/build-linux.ts";
import { BuildError, findSdk, type Sdk } from "./sdk.ts";

/** The owner's own, and `Site`, which an image without an app leaves out. */
const OWNER_CODE_BYTES = (48 + 40) * 1024;

/** The whole-system tests that are written to run on any engine. */
function findSuites(): string[] {
  return readdirSync(join(PROJECT_ROOT, "test"), { recursive: true, encoding: "utf8" })
    .map((name) => `test/${name}`)
    .filter((path) => path.endsWith(".test.ts"))
    .filter((path) => readFileSync(join(PROJECT_ROOT, path), "utf8").includes("describeOnEngines("));
}

async function checkEsp32(sdk: Sdk): Promise<void> {
  console.log("Building the ESP32's image.");
  const firmware = await buildFirmware({ outputFolder: join(OUTPUT_FOLDER, "esp32") });
  const freeBytes = firmware.slotBytes - firmware.imageBytes;
  console.log(`It takes ${firmware.imageBytes} bytes, and leaves ${freeBytes} of its slot.`);
  if (freeBytes < OWNER_CODE_BYTES) throw new BuildError(`The owner's code needs ${OWNER_CODE_BYTES}.`);
  await testFileDrivers(sdk, firmware);
  console.log("The FatFs and LittleFS drivers pass.");
}

/** Arguments go to Vitest: `npm run test:sdk -- memory` runs only that file. */
async function main(): Promise<number> {
  const sdk = findSdk();
  if (process.platform !== "linux")
    throw new BuildError("test:sdk uses the SDK's Linux target, so it needs Linux.");
  const files = await collectBuiltIn({});
  console.log(`Building for the Linux target of Moddable SDK ${sdk.version}. The first time compiles XS.`);
  const { program, log } = await buildLinux(sdk, OUTPUT_FOLDER, files);
  // An object that is not frozen is copied to the heap when it changes. A generator's prototype never does.
  for (const line of log.match(/^### warning: main: .*(?<!\.prototype): not frozen$/gm) ?? [])
    console.log(line);

  const filters = process.argv.slice(2);
  if (!process.env.IDF_PATH) console.log("IDF_PATH is not set, so the ESP32's image is not built.");
  else if (filters.length === 0) await checkEsp32(sdk);

  const readings = join(OUTPUT_FOLDER, "readings.jsonl");
  rmSync(readings, { force: true });
  const vitest = join(PROJECT_ROOT, "node_modules/vitest/vitest.mjs");
  const config = join(SOURCE_FOLDER, "testing/vitest.config.ts");
  const { status } = spawnSync(process.execPath, [vitest, "run", "--config", config, ...filters], {
    stdio: "inherit",
    env: {
      ...process.env,
      CHIPSITE_SDK_PROGRAM: program,
      CHIPSITE_SDK_READINGS: readings,
      CHIPSITE_SDK_SUITES: JSON.stringify(findSuites()),
    },
  });
  console.log(formatReadings(readings));
  return status ?? 1;
}

process.exitCode = await main().catch((error: unknown) => {
  console.error(error instanceof BuildError ? error.message : error);
  return 1;
});
