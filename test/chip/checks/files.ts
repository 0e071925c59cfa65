import { formatBytes } from "../../../cli/core/output.ts";
import { ChipRefusal } from "../../../cli/lan/chip.ts";
import { sha256 } from "../../../device/host/card/site-plan.ts";
import { type Check, ensure } from "../check.ts";
import { ADDS_FILES, ensureSame, remove, Scratch } from "../scratch.ts";
import { visit } from "../visit.ts";
import { checkRanges } from "./pages.ts";

/** Odd, so that the last piece fills no buffer. */
const FILE_BYTES = 200_003;

async function timed<T>(task: Promise<T>): Promise<[T, number]> {
  const startMs = performance.now();
  return [await task, (performance.now() - startMs) / 1000];
}

export const uploads: Check = {
  name: "Uploads",
  changes: ADDS_FILES,
  async run(context) {
    const { chip, lan } = context;
    const scratch = await Scratch.open(context);
    const [file, upSeconds] = await timed(scratch.put("file", FILE_BYTES));
    const [{ bytes, headers }, downSeconds] = await timed(visit(context, lan + file.url));
    ensureSame(bytes, file.bytes, "The uploaded file");
    await checkRanges(context, lan + file.url, file.bytes);

    const damaged = { query: { path: file.path, sha256: sha256(file.bytes) }, body: Buffer.from("damaged") };
    const refusal = await chip.call("/_upload", damaged).catch((error: unknown) => error);
    ensure(
      refusal instanceof ChipRefusal && refusal.status === 400,
      "An upload with a wrong hash was not refused.",
    );
    ensureSame((await visit(context, lan + file.url)).bytes, file.bytes, "After a refused upload, the file");

    const next = await scratch.put("file", FILE_BYTES);
    // As a browser asks that has the earlier file, which is of the same size.
    const ifChanged = { "if-none-match": headers.etag ?? '"none"' };
    ensureSame((await visit(context, lan + file.url, 200, ifChanged)).bytes, next.bytes, "The replaced file");
    await remove(chip, file.path);
    await visit(context, lan + file.url, 404);
    const rate = (seconds: number): string => `${formatBytes(Math.round(bytes.length / seconds))}/s`;
    return `${formatBytes(bytes.length)} up at ${rate(upSeconds)} and down at ${rate(downSeconds)}; ranges, a wrong hash, replacing, deleting.`;
  },
};

export const relay: Check = {
  name: "Relay",
  changes: ADDS_FILES,
  needs: "site",
  async run(context) {
    const file = await (await Scratch.open(context)).put("file", FILE_BYTES);
    const [{ bytes }, seconds] = await timed(visit(context, context.site + file.url));
    ensureSame(bytes, file.bytes, "The relayed file");
    await checkRanges(context, context.site + file.url, file.bytes);
    return `${formatBytes(bytes.length)} through the Worker at ${formatBytes(Math.round(bytes.length / seconds))}/s; ranges.`;
  },
};
