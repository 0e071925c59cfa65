import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { SOURCE_FOLDER } from "./app.ts";
import { buildFirmware, flashFirmware } from "./esp32.ts";
import { BuildError } from "./sdk.ts";

const USAGE = `npm run firmware:build -- [--config FILE] [--site FOLDER] [--out FOLDER]
npm run firmware:flash -- [--config FILE] [--site FOLDER] [--out FOLDER] [--port PORT]

  --config  a config.txt to build in, for a chip without a card
  --site    files to lay over the built-in pages
  --out     where to build (dist/firmware)
  --port    the serial port, such as /dev/ttyUSB0 (found if left out)`;

function readArguments() {
  const text = { type: "string" } as const;
  const options = { config: text, site: text, out: text, port: text, help: { type: "boolean" } } as const;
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

async function main(): Promise<void> {
  const { config, site, out, port, help } = readArguments();
  if (help) return console.log(USAGE);
  const flashes = process.argv[2] === "flash";
  const { imageFile, imageBytes, slotBytes } = await (flashes ? flashFirmware : buildFirmware)({
    configFile: userPath(config),
    siteFolder: userPath(site),
    outputFolder: userPath(out) ?? join(SOURCE_FOLDER, "../../dist/firmware"),
    port,
    onOutput: (text) => process.stdout.write(text),
  });
  console.log(
    `${flashes ? "Flashed" : "Built"} ${imageFile}: ${imageBytes} bytes, which leaves ${slotBytes - imageBytes} of its slot.`,
  );
  if (config) console.log("The image holds the secrets of your config.txt. Do not share it.");
}

await main().catch((error: unknown) => {
  console.error(error instanceof BuildError ? error.message : error);
  process.exitCode = 1;
});
