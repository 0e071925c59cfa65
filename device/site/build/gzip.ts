import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";

/** Its loader adds handlers of uncaught errors to the whole process, which are taken off again. */
function loadZopfli(): typeof import("@gfx/zopfli") {
  const events: EventEmitter = process;
  const names = ["uncaughtException", "unhandledRejection"];
  const before = names.flatMap((name) => events.listeners(name));
  const zopfli = createRequire(import.meta.url)("@gfx/zopfli");
  for (const name of names) {
    for (const listener of events.listeners(name))
      if (!before.includes(listener)) events.off(name, listener as () => void);
  }
  return zopfli;
}

const { gzipAsync } = loadZopfli();

/** Zopfli takes 5% less of the chip's flash than other compressors, and gives the same bytes everywhere. */
export function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  return gzipAsync(bytes, { numiterations: 1, blocksplitting: false });
}
