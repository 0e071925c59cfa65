import type { AppStatus } from "../../common/app-api.ts";
import type { Core } from "../base/core.ts";
import { DAY_MS } from "../base/time/calendar.ts";
import type { Routes } from "../net/http/router.ts";
import type { Display } from "../outputs/display/display.ts";
import type { Things } from "../outputs/things.ts";
import type { Updater } from "../system/update/updater.ts";
import { AppAlerts } from "./alerts.ts";
import type { BuiltApp } from "./built-app.ts";
import { Journal } from "./journal.ts";
import { type AppBoot, saveRun } from "./last-run.ts";
import { AppRoutes } from "./routes.ts";
import { AppSite } from "./site.ts";

/** The crash may not have been the app's, and nobody may be at home. */
export const RETRY_MS = 3_600_000;

export interface AppFeatures {
  readonly things: Things;
  readonly display: Pick<Display, "addPage">;
  readonly updater: Pick<Updater, "restart" | "state">;
}

/** The owner's app: running, or stopped since a crash. A chip without an app makes none of this. */
export class AppRunner {
  readonly core: Core;
  readonly things: Things;
  readonly display: AppFeatures["display"];
  readonly journal: Journal;
  readonly routes: AppRoutes;
  readonly alerts: AppAlerts;
  readonly #updater: AppFeatures["updater"];
  readonly #app: BuiltApp;
  readonly #boot: AppBoot;

  constructor(core: Core, app: BuiltApp, boot: AppBoot, { things, display, updater }: AppFeatures) {
    this.core = core;
    this.things = things;
    this.display = display;
    this.journal = new Journal(core, app);
    this.routes = new AppRoutes(core, this.journal, app.words);
    this.alerts = new AppAlerts(core);
    this.#updater = updater;
    this.#app = app;
    this.#boot = boot;
  }

  /** How many things the owner should look at. */
  get problemCount(): number {
    return this.#boot.stopped ? 1 : this.journal.errors.length;
  }

  /** Call it on the turn in which the card is mounted: stores can then be read, and `things.json` has not been. */
  start(ours: readonly Routes[]): void {
    const { board, timers } = this.core;
    const { hash, stopped, wasRetried } = this.#boot;
    if (stopped) {
      this.#sayStopped();
      return;
    }
    if (wasRetried) timers.after(DAY_MS, "app", () => saveRun(board, hash));
    this.routes.ours = ours;
    void this.journal.run("start", () => this.#app.setup(new AppSite(this)));
    this.routes.ours = undefined;
  }

  status(): AppStatus {
    const { hash, stopped } = this.#boot;
    const routes = this.routes.list.map(({ method, pattern }) => `${method} ${pattern}`);
    return { hash, stopped: stopped || null, errors: this.journal.errors, routes };
  }

  /** Restarts the chip with the app. Throws a 409 while that would spoil an update. */
  tryAgain(isRetry = false): void {
    this.#updater.restart("trying the app again");
    saveRun(this.core.board, this.#boot.hash, "", isRetry);
  }

  #sayStopped(): void {
    const { log, timers } = this.core;
    const { stopped, wasRetried, isBlamed } = this.#boot;
    const next = wasRetried
      ? "It stays off until you try it again in the panel."
      : "It gets one more try in an hour.";
    const text = `${stopped} The site runs without it. ${next}`;
    log.write("app", text);
    this.things.file.isAppStopped = true;
    if (isBlamed) this.alerts.raise("app-stopped", "Your app is stopped", text);
    this.display.addPage(() => ({ title: "App", headline: "Stopped", lines: ["See the panel."] }));
    if (!wasRetried)
      timers.every(RETRY_MS, "app", () => this.#updater.state === "idle" && this.tryAgain(true));
  }
}
