import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { BOARD_NAMES, BOARDS } from "../../common/boards.ts";
import { readBoardFlag } from "../../host/choose-board.ts";
import { SetupError } from "../../host/errors.ts";
import { SOURCE_FOLDER } from "./app.ts";
import { buildFirmware, type Firmware, flashFirmware } from "./esp32.ts";
import { checkReleaseFolder, writeRelease } from "./release.ts";
import { BuildError } from "./sdk.ts";

const USAGE = `npm run firmware:build -- [--board NAME] [--config FILE] [--site FOLDER] [--out FOLDER]
npm run firmware:flash -- [--board NAME] [--config FILE] [--site FOLDER] [--out FOLDER] [--port PORT]
npm run firmware:release -- [--out FOLDER]

  --board   one of ${BOARD_NAMES}
  --config  a config.txt to build in, for a chip without a card
  --site    files to lay over the built-in pages
  --out     where to build (dist/firmware), or where the release goes (dist/release)
  --port    the serial port, such as /dev/ttyUSB0 (found if left out)`;

function readArguments() {
  const text = { type: "string" } as const;
  const options = {
    board: text,
    config: text,
    site: text,
    out: text,
    port: text,
    help: { type: "boolean" },
  } as const;
  try {
    return parseArgs({ args: process.argv.slice(3), options }).values;
  } catch (error) {
    throw new BuildError(`${(error as Error).message}\n\n${USAGE}`);
  }
}

/** npm runs scripts in the project's root, but the user's paths start where they typed the command. */
function userPath(path: string | undefined): string | undefined {
  return path === undefined ? undefined : resolve(process.env.INIT_CWD ?? ".", path);
}

const DIST_FOLDER = join(SOURCE_FOLDER, "../../dist");

function onOutput(text: string): void {
  process.stdout.write(text);
}

function describe({ imageFile, imageBytes, slotBytes }: Firmware): string {
  return `${imageFile}: ${imageBytes} bytes, which leaves ${slotBytes - imageBytes} of its slot.`;
}

/** Every board's image, with no settings, site or app in it. */
async function release(folder: string): Promise<void> {
  checkReleaseFolder(folder);
  const outputFolder = join(DIST_FOLDER, "firmware");
  const images: Firmware[] = [];
  for (const board of BOARDS) images.push(await buildFirmware({ board, outputFolder, onOutput }));
  await writeRelease(folder, images);
  for (const image of images) console.log(`Built ${describe(image)}`);
  console.log(`The release is in ${folder}.`);
}

async function main(): Promise<void> {
  const { board, config, site, out, port, help } = readArguments();
  if (help) return console.log(USAGE);
  if (process.argv[2] === "release") {
    if (board ?? config ?? site ?? port) throw new BuildError(`A release takes only --out.\n\n${USAGE}`);
    return release(userPath(out) ?? join(DIST_FOLDER, "release"));
  }
  const flashes = process.argv[2] === "flash";
  const firmware = await (flashes ? flashFirmware : buildFirmware)({
    board: readBoardFlag(board),
    configFile: userPath(config),
    siteFolder: userPath(site),
    outputFolder: userPath(out) ?? join(DIST_FOLDER, "firmware"),
    port,
    onOutput,
  });
  console.log(`${flashes ? "Flashed" : "Built"} ${describe(firmware)}`);
  if (config) console.log("The image holds the secrets of your config.txt. Do not share it.");
}

await main().catch((error: unknown) => {
  console.error(error instanceof BuildError || error instanceof SetupError ? error.message : error);
  process.exitCode = 1;
});
