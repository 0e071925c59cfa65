import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { type BoardSpec, ESP32 } from "../../common/boards.ts";
import { CONFIG_PATH } from "../../common/card-paths.ts";
import { boardNamedIn } from "../../common/config/parse-config.ts";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import { SOURCE_FOLDER, writeApp, writeIfChanged } from "./app.ts";
import { formatCompilerFlags, formatPartitions, formatSettings, targetOf } from "./board-settings.ts";
import { type Contents, collectBuiltIn } from "./built-in-files.ts";
import { BuildError, checkEspIdf, findSdk, IDF_VERSION, run, type Sdk } from "./sdk.ts";

export interface FirmwareOptions extends Contents {
  readonly outputFolder: string;
  readonly ownersApp?: AppBundle;
  /** Holds `MODDABLE`, `IDF_PATH` and `PATH`. This process's unless given. */
  readonly env?: NodeJS.ProcessEnv;
  /** Hears what the SDK's tools print. */
  readonly onOutput?: (text: string) => void;
}

export interface Firmware {
  readonly board: BoardSpec;
  /** The image, which is also what an update over the network takes. */
  readonly imageFile: string;
  readonly imageBytes: number;
  readonly slotBytes: number;
  /** The ESP-IDF project that the SDK made. */
  readonly projectFolder: string;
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

function checkSettings(projectFolder: string, board: BoardSpec): void {
  const built = readFileSync(join(projectFolder, "sdkconfig"), "utf8");
  const ignored = findIgnoredSettings(formatSettings(board), built);
  if (ignored.length > 0)
    throw new BuildError(
      `This ESP-IDF ignores ${ignored.join(", ")}. The firmware is made for version ${IDF_VERSION}.`,
    );
}

/** Writes what is the board's own, and gives the variables by which the SDK finds it. */
function writeSettings(folder: string, board: BoardSpec, { env }: Sdk): Record<string, string> {
  const flagsFile = join(folder, "flags.txt");
  writeIfChanged(flagsFile, formatCompilerFlags(board, env.IDF_PATH ?? ""));
  const partitionsFile = join(folder, "partitions.csv");
  writeIfChanged(partitionsFile, formatPartitions(board));
  writeIfChanged(join(folder, "sdkconfig.defaults"), formatSettings(board));
  return {
    ESP32_SUBCLASS: targetOf(board),
    SDKCONFIGPATH: folder,
    PARTITIONS_FILE: partitionsFile,
    C_FLAGS_SUBPLATFORM: `@${flagsFile}`,
  };
}

/** Builds a board's image with the installed SDK. Throws a `BuildError` that says what is wrong. */
export async function buildFirmware(options: FirmwareOptions): Promise<Firmware> {
  const sdk = findSdk(options.env);
  const files = await collectBuiltIn(options);
  const board = options.board ?? boardNamedIn(files.get(CONFIG_PATH) ?? new Uint8Array(0));
  const target = targetOf(board);
  checkEspIdf(sdk, target);
  // The SDK would take one chip's objects for another's.
  const outputFolder = resolve(options.outputFolder, board === ESP32 ? "" : board.name);
  const app = await writeApp({
    target: "esp32",
    outputFolder,
    boardName: board.name,
    variables: writeSettings(join(outputFolder, "board"), board, sdk),
    files,
    ownersApp: options.ownersApp,
  });
  const projectFolder = join(app.workFolder, `xsProj-${target}`);
  const imageFile = join(app.binFolder, "xs_esp32.bin");
  addComponent(projectFolder);
  // The SDK ignores a failure of ESP-IDF's step, which would leave the last image to pass for a new one.
  // ESP-IDF writes an image only if its stamp is gone too.
  const leftovers = ["xs_esp32.bin", ".bin_timestamp"].map((name) => join(projectFolder, "build", name));
  // The SDK only adds to its library, which would keep the code of a file that is gone.
  leftovers.push(join(app.binFolder, `xs_${target}.a`));
  for (const stale of [imageFile, ...leftovers]) rmSync(stale, { force: true });
  // All that comes before ESP-IDF's step.
  await app.link(sdk, () => app.configure(sdk, "precursor", options.onOutput));
  await app.configure(sdk, "build", options.onOutput);
  if (!existsSync(imageFile)) throw new BuildError("ESP-IDF made no image.");
  checkSettings(projectFolder, board);

  const imageBytes = statSync(imageFile).size;
  const { slotBytes } = board;
  if (imageBytes > slotBytes) {
    throw new BuildError(
      `The image is ${imageBytes - slotBytes} bytes too large. ${options.ownersApp ? "Import less in app.ts" : "Move site files to the card"}, or see Flash in docs/internals/architecture.md.`,
    );
  }
  return { board, imageFile, imageBytes, slotBytes, projectFolder };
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
