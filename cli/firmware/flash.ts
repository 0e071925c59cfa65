import { defineCommand } from "citty";
import { BOARD_FLAG, readBoardFlag } from "../../device/host/choose-board.ts";
import { buildFirmware, flashFirmware } from "../../device/moddable/tools/esp32.ts";
import { UsageError } from "../core/errors.ts";
import { DIR_FLAG, JSON_FLAG } from "../core/flags.ts";
import { report } from "../core/output.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { describeSize, firmwareOptions, WITH_CONFIG_FLAG } from "./build.ts";

export const flash = defineCommand({
  meta: {
    name: "flash",
    description: "Write the firmware by cable: a release, or a build with the Moddable SDK",
  },
  args: {
    image: { type: "string", valueHint: "FOLDER", description: "write this release, which needs no SDK" },
    "keep-settings": { type: "boolean", description: "with --image, do not give the chip config.txt" },
    ...BOARD_FLAG,
    port: { type: "string", valueHint: "PORT", description: "the serial port (the only board's)" },
    ...WITH_CONFIG_FLAG,
    "build-only": { type: "boolean", description: "build, and print where the image is" },
    ...DIR_FLAG,
    ...JSON_FLAG,
  },
  async run({ args }) {
    const board = readBoardFlag(args.board);
    const folder = new SiteFolder(args.dir, board);
    if (args.image) {
      if (args["with-config"] || args["build-only"])
        throw new UsageError("--with-config and --build-only are for a build, and do not go with --image.");
      const { flashRelease } = await import("../cable/flash-release.ts");
      return flashRelease(folder, { ...args, image: args.image, board: board?.name });
    }
    folder.readConfigBytes();
    const flashed = !args["build-only"];
    const options = { ...(await firmwareOptions(folder, Boolean(args["with-config"]))), port: args.port };
    const firmware = await (flashed ? flashFirmware : buildFirmware)(options);
    const { imageFile, imageBytes, slotBytes } = firmware;
    report(args.json, { image: imageFile, bytes: imageBytes, slotBytes, flashed }, [
      `${flashed ? "Flashed" : "Built"} ${imageFile}: ${describeSize(firmware)}.`,
      ...(flashed ? ["Once the chip has started, check on it: chipsite doctor"] : []),
    ]);
  },
});
