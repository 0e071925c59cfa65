import { CONSOLE_LENGTH } from "#shared/limits";
import type { PageView } from "#shared/messages";
import { cacheAtEdge, JSON_TYPE, jsonArray, streamed } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";

/** The latest public requests. They are lines of one string, as fifty objects would cost 300 slots. */
export class ConsoleLog {
  #lines = "";
  #count = 0;

  add({ time, country, method, status, path }: PageView): void {
    if (this.#count < CONSOLE_LENGTH) this.#count++;
    else this.#lines = this.#lines.slice(0, this.#lines.lastIndexOf("\n", this.#lines.length - 2) + 1);
    this.#lines = `${time}\t${country}\t${method}\t${status}\t${path}\n${this.#lines}`;
  }

  /** Newest first. */
  *views(): Generator<PageView, void> {
    const lines = this.#lines;
    for (
      let start = 0, end = lines.indexOf("\n");
      end >= 0;
      start = end + 1, end = lines.indexOf("\n", start)
    ) {
      const [time, country = "", method = "", status, path = ""] = lines.slice(start, end).split("\t");
      yield { time: Number(time), country, method, path, status: Number(status) };
    }
  }
}

const TABLE = routeTable<ConsoleLog>([
  {
    method: "GET",
    path: "/console.json",
    // One second is enough to shield the chip from a crowd, and the live stream brings what is newer.
    handle: (log) => streamed(JSON_TYPE, jsonArray(log.views()), cacheAtEdge(1)),
  },
]);

export function consoleRoutes(log: ConsoleLog): Routes {
  return bindRoutes(TABLE, log);
}
