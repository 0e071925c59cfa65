import type { Check } from "../../../../common/admin-api.ts";
import { FIRMWARE_VERSION } from "../../../../common/version.ts";
import type { Core } from "../../../base/core.ts";
import { jsonArray } from "../../../net/http/responses.ts";
import type { History } from "../../../outputs/history/history.ts";
import type { StatsSources } from "../../../outputs/stats/reporter.ts";
import {
  checkBus,
  checkCard,
  checkClock,
  checkHeap,
  checkLink,
  checkOled,
  checkSensors,
  checkWifi,
} from "./checks.ts";
import { HealthTrail } from "./health-trail.ts";
import { scanI2c } from "./i2c-scan.ts";

export interface DiagnosedParts extends Pick<StatsSources, "things" | "display" | "timeSync"> {
  readonly history: Pick<History, "exportData" | "reset">;
  readonly guestbook: { readonly counts: { readonly new: number } };
  readonly app?: { readonly problemCount: number } | undefined;
  formatUptime(seconds: number): string;
}

function* exportPieces(head: object, countries: Iterable<object>): Generator<string, void> {
  yield `${JSON.stringify(head).slice(0, -1)},"countries":`;
  yield* jsonArray(countries);
  yield "}";
}

/** How the chip is doing. */
export class Diagnostics {
  readonly core: Core;
  readonly parts: DiagnosedParts;
  readonly #trail: HealthTrail;

  constructor(core: Core, parts: DiagnosedParts) {
    this.core = core;
    this.parts = parts;
    this.#trail = new HealthTrail(core);
  }

  info(): object {
    const { board, config, link, storage, time } = this.core;
    const { freeHeapBytes, lowestHeapBytes, totalHeapBytes } = board.system.health();
    const wifi = board.wifi.status();
    return {
      firmware: FIRMWARE_VERSION,
      board: board.spec.name,
      chip_model: board.system.model,
      hostname: config.hostname,
      mac_address: wifi?.mac ?? null,
      local_ip: wifi?.address ?? null,
      rssi: wifi?.rssi ?? null,
      free_heap: freeHeapBytes,
      min_free_heap: lowestHeapBytes,
      heap_size: totalHeapBytes,
      last_reset: board.system.resetReason,
      uptime: this.#uptime,
      uptime_ms: Math.floor(this.core.timers.nowMs()),
      time: time.stamp(),
      storage: storage.available ? (storage.onCard ? "card" : "flash") : "none",
      pending_guestbook: this.parts.guestbook.counts.new,
      app_problems: this.parts.app?.problemCount ?? 0,
      worker_configured: link.isConfigured,
      worker_connected: link.isUp,
      worker_reconnects: this.#reconnects,
      worker_last_failure: link.lastFailure,
      health_heap: this.#trail.heapBytes,
      health_rssi: this.#trail.rssi,
    };
  }

  exportState(): Generator<string, void> {
    const { countries, ...counters } = this.parts.history.exportData();
    const head = {
      exported_at: this.core.time.stamp(),
      uptime: this.#uptime,
      pending_guestbook: this.parts.guestbook.counts.new,
      worker_reconnects: this.#reconnects,
      ...counters,
    };
    return exportPieces(head, countries);
  }

  async selfTest(): Promise<object> {
    const { core, parts } = this;
    const found = await scanI2c(core);
    const tests: Check[] = [
      checkCard(core),
      checkBus(core, found),
      ...checkSensors(core, parts.things.registry),
      checkOled(core, parts.display.isOk),
      checkClock(core, parts.timeSync.rtcOk),
      checkWifi(core),
      checkLink(core),
      checkHeap(core),
    ];
    const fails = tests.filter(({ status }) => status === "fail").length;
    const warns = tests.filter(({ status }) => status === "warn").length;
    return { at: core.time.stamp(), tests, fails, warns, overall: fails ? "fail" : warns ? "warn" : "pass" };
  }

  get #uptime(): string {
    return this.parts.formatUptime(Math.floor(this.core.timers.nowMs() / 1000));
  }

  get #reconnects(): number {
    return Math.max(0, this.core.link.linkCount - 1);
  }
}
