import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { BoardSpec } from "../../common/boards.ts";
import { listPartitions } from "../../host/partitions.ts";
import { SOURCE_FOLDER } from "./app.ts";

const SDK_FLASH_MEGABYTES = 4;

/** The chip's name in ESP-IDF and in the SDK, such as `esp32s3`. */
export function targetOf({ chipFamily }: BoardSpec): string {
  return chipFamily.replace("-", "").toLowerCase();
}

export function formatPartitions(board: BoardSpec): string {
  const hex = (bytes: number): string => `0x${bytes.toString(16)}`;
  return listPartitions(board)
    .map(({ name, kind, start, size }) => `${name}, ${kind}, ${hex(start)}, ${hex(size)},\n`)
    .join("");
}

/** The board's `sdkconfig.defaults`. */
export function formatSettings({ chipFamily, flashBytes, psram }: BoardSpec): string {
  const read = (name: string): string => readFileSync(join(SOURCE_FOLDER, "esp32", name), "utf8");
  const megabytes = flashBytes / 1024 / 1024;
  const lines = [read("sdkconfig.defaults")];
  if (chipFamily === "ESP32-S3") lines.push(read("sdkconfig.s3"));
  if (psram) lines.push(`CONFIG_SPIRAM_MODE_${psram === "octal" ? "OCT" : "QUAD"}=y`);
  if (megabytes !== SDK_FLASH_MEGABYTES) lines.push(`CONFIG_ESPTOOLPY_FLASHSIZE_${SDK_FLASH_MEGABYTES}MB=n`);
  lines.push(`CONFIG_ESPTOOLPY_FLASHSIZE_${megabytes}MB=y`);
  return `${lines.join("\n")}\n`;
}

/** What the SDK's own flags lack, as a file for the compiler: the SDK can pass on only one word. */
export function formatCompilerFlags(board: BoardSpec, idfFolder: string): string {
  const target = targetOf(board);
  const headers = [
    "app_update/include",
    "esp_driver_sdspi/include",
    "esp_driver_tsens/include",
    `esp_hal_ledc/${target}/include`,
    `esp_hal_mcpwm/${target}/include`,
    "esp_hal_sd/include",
    "esp_hal_usb/include",
    `esp_hal_usb/${target}/include`,
    "fatfs/diskio",
    "sdmmc/include",
  ];
  return [
    // See esp32/c/move.c.
    "-Dmemmove=move_words",
    // Constants in sections of their own, as ESP-IDF has them, so that the linker keeps each only once.
    "-mno-text-section-literals",
    ...headers.map((path) => `"-I${idfFolder.replaceAll("\\", "/")}/components/${path}"`),
  ].join("\n");
}
