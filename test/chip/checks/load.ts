import { type Check, ensure, Skipped, times, together } from "../check.ts";
import { kibibytes } from "../health.ts";
import { ADDS_FILES, ensureSame, Scratch, type TestFile } from "../scratch.ts";
import { visit, visitBusyChip } from "../visit.ts";

const VISITORS = 12;
const LAN_CLIENTS = 4;
const UPLOADERS = 2;
/** More than a stream's first credit, so that the streams overlap. */
const FILE_BYTES = 40_000;
const MIN_HEAP_BYTES = 24 * 1024;

export const load: Check = {
  name: "Combined load",
  changes: ADDS_FILES,
  needs: "site",
  async run(context) {
    const scratch = await Scratch.open(context);
    // A file each, or the Worker would ask the chip once for all of them.
    const files: TestFile[] = [];
    while (files.length < VISITORS) files.push(await scratch.put(`load-${files.length}`, FILE_BYTES));

    let uploads = 0;
    let visitorsLeft = VISITORS;
    const relayed = async ({ url, bytes }: TestFile): Promise<void> => {
      const answer = await visit(context, context.site + url).finally(() => visitorsLeft--);
      ensureSame(answer.bytes, bytes, "A relayed file");
      ensure(
        answer.headers["x-served-by"] === "chip",
        "A file that is new to the Worker did not come from the chip.",
      );
    };
    const meanwhile = async (work: () => Promise<unknown>): Promise<void> => {
      do await work();
      while (visitorsLeft > 0);
    };
    const download = async ({ url, bytes }: TestFile): Promise<void> =>
      ensureSame((await visitBusyChip(context, url)).bytes, bytes, "A file on the LAN");
    await together([
      ...files.map(relayed),
      ...files.slice(0, LAN_CLIENTS).map((file) => meanwhile(() => download(file))),
      ...times(UPLOADERS, () => meanwhile(() => scratch.putInTurn(`up-${uploads++}`, FILE_BYTES))),
    ]);
    return `${VISITORS} relayed visitors, ${LAN_CLIENTS} LAN clients and ${UPLOADERS} uploaders at once; ${uploads} uploads.`;
  },
};

export const heap: Check = {
  name: "Heap",
  async run({ info, passed }) {
    const figures = `The low point since boot is ${kibibytes(info.min_free_heap)}; ${kibibytes(info.free_heap)} is free now.`;
    ensure(
      info.min_free_heap >= MIN_HEAP_BYTES,
      `${figures} It should stay at ${kibibytes(MIN_HEAP_BYTES)} or more.`,
    );
    if (!passed.has(load.name))
      throw new Skipped(`The chip has not been through the combined load. ${figures}`);
    return figures;
  },
};
