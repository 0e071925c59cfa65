import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import { SOURCE_FOLDER, writeApp, writeIfChanged } from "./app.ts";
import { type Contents, collectBuiltIn } from "./built-in-files.ts";
import { BuildError, checkEspIdf, findSdk, IDF_VERSION, run } from "./sdk.ts";

export interface FirmwareOptions extends Contents {
  readonly outputFolder: string;
  readonly ownersApp?: AppBundle;
  /** Holds `MODDABLE`, `IDF_PATH` and `PATH`. This process's unless given. */
  readonly env?: NodeJS.ProcessEnv;
  /** Hears what the SDK's tools print. */
  readonly onOutput?: (text: string) => void;
}

export interface Firmware {
  /** The image, which is also what an update over the network takes. */
  readonly imageFile: string;
  readonly imageBytes: number;
  readonly slotBytes: number;
  /** The ESP-IDF project that the SDK made. */
  readonly projectFolder: string;
}

/** The size of a firmware slot in the partition table. */
export function readSlotBytes(): number {
  const rows = readFileSync(join(SOURCE_FOLDER, "esp32", "partitions.csv"), "utf8").split("\n");
  return Number(rows.find((row) => row.startsWith("ota_0"))?.split(",")[4]);
}

/** ESP-IDF looks for components in the project that the SDK makes, and the SDK has no way to name another folder. */
function addComponent(projectFolder: string): void {
  const ours = join(SOURCE_FOLDER, "esp32", "component", "CMakeLists.txt").replaceAll("\\", "/");
  writeIfChanged(join(projectFolder, "components", "chipsite", "CMakeLists.txt"), `include([[${ours}]])\n`);
}

/** The lines of `wanted` that the build's `sdkconfig` does not follow. ESP-IDF drops in silence what it does not know or allow. */
export function findIgnoredSettings(wanted: string, built: string): string[] {
  const lines = built.split(/\r?\n/);
  return (wanted.match(/^CONFIG_.*/gm) ?? []).filter((line) =>
    line.endsWith("=n") ? lines.includes(line.replace(/n$/, "y")) : !lines.includes(line),
  );
}

function checkSettings(projectFolder: string): void {
  const ignored = findIgnoredSettings(
    readFileSync(join(SOURCE_FOLDER, "esp32", "sdkconfig.defaults"), "utf8"),
    readFileSync(join(projectFolder, "sdkconfig"), "utf8"),
  );
  if (ignored.length > 0)
    throw new BuildError(
      `This ESP-IDF ignores ${ignored.join(", ")}. The firmware is made for version ${IDF_VERSION}.`,
    );
}

/** Builds the ESP32's image with the installed SDK. Throws a `BuildError` that says what is wrong. */
export async function buildFirmware(options: FirmwareOptions): Promise<Firmware> {
  const sdk = findSdk(options.env);
  checkEspIdf(sdk);
  const files = await collectBuiltIn(options);
  const app = await writeApp({
    target: "esp32",
    outputFolder: resolve(options.outputFolder),
    files,
    ownersApp: options.ownersApp,
  });
  const projectFolder = join(app.workFolder, "xsProj-esp32");
  const imageFile = join(app.binFolder, "xs_esp32.bin");
  addComponent(projectFolder);
  // The SDK ignores a failure of ESP-IDF's step, which would leave the last image to pass for a new one.
  // ESP-IDF writes an image only if its stamp is gone too.
  const leftovers = ["xs_esp32.bin", ".bin_timestamp"].map((name) => join(projectFolder, "build", name));
  // The SDK only adds to its library, which would keep the code of a file that is gone.
  leftovers.push(join(app.binFolder, "xs_esp32.a"));
  for (const stale of [imageFile, ...leftovers]) rmSync(stale, { force: true });
  await app.configure(sdk, ["-m"], options.onOutput);
  if (!existsSync(imageFile)) throw new BuildError("ESP-IDF made no image.");
  checkSettings(projectFolder);

  const imageBytes = statSync(imageFile).size;
  const slotBytes = readSlotBytes();
  if (imageBytes > slotBytes) {
    throw new BuildError(
      `The image is ${imageBytes - slotBytes} bytes too large. ${options.ownersApp ? "Import less in app.ts" : "Move site files to the card"}, or see Flash in docs/sdk.md.`,
    );
  }
  return { imageFile, imageBytes, slotBytes, projectFolder };
}

/** Builds the image and writes it over USB, keeping the chip's files. ESP-IDF finds the port unless given. */
export async function flashFirmware(
  options: FirmwareOptions & { readonly port?: string },
): Promise<Firmware> {
  const firmware = await buildFirmware(options);
  const port = options.port === undefined ? [] : ["-p", options.port];
  const { env } = findSdk(options.env);
  // Not the SDK's `deploy` target, which ends other programs by name.
  await run("idf.py", [...port, "flash"], { cwd: firmware.projectFolder, env, onOutput: options.onOutput });
  return firmware;
}
