import { createHash } from "node:crypto";
import { ESPLoader, type FlashSizeValues, Transport } from "esptool-js";
import type { BoardImage } from "../../device/host/release.ts";
import { Failure, reasonOf } from "../core/errors.ts";
import { withProgress } from "../core/output.ts";
import type { Port } from "./find-port.ts";
import { pulseReset } from "./line.ts";
import { WebSerialPort } from "./web-serial.ts";

/** What every USB bridge on a board can do. esptool-js slows down by itself where the cable cannot. */
const WRITE_BAUD = 460_800;
const PARTITION_TABLE_AT = 0x8000;
const MEGABYTE = 1024 * 1024;
const SILENT = { clean() {}, write() {}, writeLine() {} };

function md5(bytes: Uint8Array): string {
  return createHash("md5").update(bytes).digest("hex");
}

async function hasPartitionsOf(loader: ESPLoader, { parts }: BoardImage): Promise<boolean> {
  const table = parts.find(({ address }) => address === PARTITION_TABLE_AT)?.data;
  return table !== undefined && (await loader.flashMd5sum(PARTITION_TABLE_AT, table.length)) === md5(table);
}

/** The one whose partitions the chip already has, as others would lose its files; else the one with most storage. */
async function chooseImage(loader: ESPLoader, images: readonly BoardImage[]): Promise<BoardImage> {
  const chip = loader.chip.CHIP_NAME;
  const size = await loader.detectFlashSize();
  if (!size)
    throw new Failure("The board's flash does not answer. Take off what is wired to it, and try again.");
  const fitting = images
    .filter(
      ({ chipFamily, flashBytes }) =>
        chipFamily === chip && flashBytes <= loader.flashSizeBytes(size as FlashSizeValues),
    )
    .sort((one, other) => other.flashBytes - one.flashBytes);
  for (const image of fitting) if (await hasPartitionsOf(loader, image)) return image;
  if (fitting[0]) return fitting[0];
  const offered = images.map(
    ({ chipFamily, flashBytes }) => `an ${chipFamily} with ${flashBytes / MEGABYTE}MB`,
  );
  throw new Failure(
    `This is an ${chip} with ${size} of flash, and the firmware needs ${offered.join(" or ")}.`,
  );
}

function writeParts(loader: ESPLoader, { parts }: BoardImage): Promise<void> {
  const totalBytes = parts.reduce((sum, { data }) => sum + data.length, 0);
  const shown = parts.map(() => 0);
  return withProgress(totalBytes, (advance) =>
    loader.writeFlash({
      fileArray: [...parts],
      flashSize: "keep",
      flashMode: "keep",
      flashFreq: "keep",
      eraseAll: false,
      compress: true,
      calculateMD5Hash: md5,
      reportProgress(index, sent, compressedBytes) {
        const doneBytes = Math.round(((parts[index]?.data.length ?? 0) * sent) / compressedBytes);
        advance(doneBytes - (shown[index] ?? 0), parts[index]?.name ?? "");
        shown[index] = doneBytes;
      },
    }),
  );
}

/** Writes whichever of `images` suits the board, has the board check it, and starts it. */
export async function writeImage(port: Port, images: readonly BoardImage[]): Promise<BoardImage> {
  const device = new WebSerialPort(port);
  const transport = new Transport(device);
  // It would print to standard output, tracing or not.
  transport.trace = () => {};
  const loader = new ESPLoader({ transport, baudrate: WRITE_BAUD, terminal: SILENT });
  let cure = "Hold its BOOT button while you plug it in, and try again.";
  try {
    await loader.main();
    const image = await chooseImage(loader, images);
    cure = "Its files are safe. Try again, with another cable or USB socket if you have one.";
    await writeParts(loader, image);
    return image;
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`The board on ${port.path} could not be written (${reasonOf(error)}). ${cure}`);
  } finally {
    await pulseReset({ setSignals: ({ dtr, rts }) => transport.setSignals(dtr, rts) });
    await device.close();
  }
}
