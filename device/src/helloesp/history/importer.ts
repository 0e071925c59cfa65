import { BackgroundJob } from "../../base/background-job.ts";
import type { Core } from "../../base/core.ts";
import { announceHistory } from "../../outputs/history/announce.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import { importPages } from "../pages/import-pages.ts";
import { importHistory } from "./steps.ts";

type ImporterCore = Pick<Core, "board" | "link" | "log" | "storage" | "timers">;

/** Runs the import in the background. It is busy until every HelloESP file on the card has been looked at. */
export class HistoryImporter extends BackgroundJob {
  readonly #core: ImporterCore;
  readonly #visitors: Visitors;

  constructor(core: ImporterCore, visitors: Visitors) {
    super(core, "import");
    this.#core = core;
    this.#visitors = visitors;
    core.storage.watch(this);
  }

  /** Starts afresh, since the card may be another one. */
  onMounted(): void {
    const store = this.#core;
    this.start(() =>
      importHistory(
        { store, visitors: this.#visitors },
        () => importPages(store),
        () => announceHistory(store.link),
      ),
    );
  }
}
