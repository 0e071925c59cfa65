import { AppMistakes } from "../../device/host/app/bundle-app.ts";
import type { Firmware, FirmwareOptions } from "../../device/moddable/tools/esp32.ts";
import { formatBytes, note } from "../core/output.ts";
import { readApp } from "../folder/app.ts";
import { keepNewFilesPrivate, type SiteFolder } from "../folder/site-folder.ts";

export const WITH_CONFIG_FLAG = {
  "with-config": {
    type: "boolean",
    description: "build config.txt into the image, for a chip without a card",
  },
} as const;

/** The SDK's tools print to standard error, which leaves standard output to the result. */
export async function firmwareOptions(folder: SiteFolder, withConfig: boolean): Promise<FirmwareOptions> {
  const ownersApp = await readApp(folder);
  if (ownersApp instanceof AppMistakes) throw ownersApp;
  for (const warning of ownersApp?.warnings ?? []) note(warning);
  keepNewFilesPrivate();
  if (withConfig) note("The image will hold the secrets of config.txt. Do not share it.");
  return {
    board: folder.readBoard(),
    outputFolder: folder.workFolder("firmware"),
    configFile: withConfig ? folder.configFile : undefined,
    ownersApp,
    onOutput: (text) => process.stderr.write(text),
  };
}

export function describeSize({ imageBytes, slotBytes }: Firmware): string {
  return `${formatBytes(imageBytes)}, which leaves ${formatBytes(slotBytes - imageBytes)} of its slot`;
}
