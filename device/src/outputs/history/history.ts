import type { Fields } from "../../base/card-format/state-file.ts";
import { checkCardFormat } from "../../base/card-format/version.ts";
import type { Core } from "../../base/core.ts";
import { PERIOD_KINDS, type PeriodKind } from "../../base/time/calendar.ts";
import { StorageError } from "../../board.ts";
import { eachCountry } from "../../site/visitors/countries.ts";
import type { Visitors } from "../../site/visitors/visitors.ts";
import type { Things } from "../things.ts";
import { announceHistory } from "./announce.ts";
import { loadArchive, updateArchive } from "./archives.ts";
import { type Checkpoint, loadCheckpoint, saveCheckpoint } from "./checkpoint.ts";
import { makeRoom } from "./flash-room.ts";
import type { HistoryFormat } from "./format.ts";
import { appendSensorRow, appendThingsRow } from "./log-writer.ts";
import { isInSensorLog } from "./logged-channels.ts";
import { addSample, emptyPeriod, type Period, reportPeriod, sumPeriods } from "./period.ts";
import { offerRecord, reportRecords, updateRecords } from "./records.ts";
import { Summaries } from "./summaries.ts";

export type HistoryCore = Pick<Core, "board" | "lifecycle" | "link" | "log" | "storage" | "time" | "timers">;

type HistoryThings = Pick<Things, "file" | "isLocal" | "registry">;

export type ResetTarget = "visitors" | "countries" | "periods" | "all";

const SAMPLE_INTERVAL_MS = 300_000;
/** A sample that would be later than this is left out, so that a row's time is true. */
const SAMPLE_WINDOW_MS = 60_000;
/** A sample that was taken sooner after boot would have no readings. */
export const SENSORS_START_MS = 2000;
/** The wall clock can be set or step at any moment, so it is watched rather than waited for. */
const WATCH_CLOCK_MS = 1000;
/** What is due is tried once in each such stretch of the wall clock. Samples and days begin on one. */
const ATTEMPT_INTERVAL_MS = 30_000;

/** The logs, the periods and the records. All of it lives on the card, and is read when it is needed. */
export class History {
  readonly core: HistoryCore;
  readonly things: HistoryThings;
  readonly format: HistoryFormat;
  readonly summaries: Summaries;
  readonly #visitors: Visitors;
  #unsavedPosts = 0;
  /** The date on which the checkpoint was last saved, or empty when the card needs a look. */
  #savedOn = "";
  #sampledAtMs = 0;
  #lastRowUptimeMs = 0;
  #attempt = -1;
  #thingsLogMark = 0;

  constructor(core: HistoryCore, things: HistoryThings, visitors: Visitors, format: HistoryFormat) {
    this.core = core;
    this.things = things;
    this.format = format;
    this.summaries = new Summaries(core, format);
    this.#visitors = visitors;
    core.storage.watch(this);
    core.lifecycle.register(this);
    this.#watchClock(SENSORS_START_MS);
  }

  onMounted(): void {
    this.#savedOn = "";
    this.#attempt = -1;
    this.summaries.checkAll();
    announceHistory(this.core.link);
  }

  onFileChanged(path: string): void {
    const isLogs = `${path}/`.startsWith("/logs/");
    if (isLogs) this.summaries.checkAll();
    if (isLogs || path === "/things.json") announceHistory(this.core.link);
  }

  /** Counts a submission in the open periods. It never throws. */
  noteGuestbookPost(): void {
    this.#unsavedPosts++;
    this.core.timers.after(0, "history", () => this.flush());
  }

  /** Saves what is due: a sample, a new day, guestbook posts. */
  flush(): void {
    const { storage, time } = this.core;
    const today = time.today();
    if (!today || !storage.available) return;
    this.summaries.open(today);
    const unixMs = time.unixMs();
    const sinceSlotMs = unixMs % SAMPLE_INTERVAL_MS;
    const slotMs = unixMs - sinceSlotMs;
    const isSampleDue = sinceSlotMs < SAMPLE_WINDOW_MS && slotMs !== this.#sampledAtMs;
    if (!isSampleDue && today === this.#savedOn && this.#unsavedPosts === 0) return;

    const checkpoint = this.#loadCheckpoint();
    // A restart within the window must not take the sample again.
    if (isSampleDue && checkpoint.sampledAt * 1000 !== slotMs) this.#sample(checkpoint, slotMs);
    else this.#save(checkpoint);
    if (isSampleDue) this.#sampledAtMs = slotMs;
  }

  /** The open week, month and year. This and the other reports throw when the card fails. */
  current(): Record<PeriodKind, Period> {
    const { week, month, year } = this.#loadCheckpoint();
    return { week: this.#reportOpen(week), month: this.#reportOpen(month), year: this.#reportOpen(year) };
  }

  records(): Fields {
    this.requireCard();
    return reportRecords(this.core, this.format, this.#visitors.busiestDay);
  }

  /** The counters' part of the admin panel's export. Stream `countries`, with `jsonArray`. */
  exportData(): Fields & { readonly countries: Iterable<{ code: string; count: number }> } {
    const { week, month, year } = this.current();
    return {
      visitors_total: this.#visitors.total,
      visitors_today: this.#visitors.today,
      current_week: week.label,
      current_month: month.label,
      current_year: year.label,
      week_samples: week.samples,
      month_samples: month.samples,
      year_samples: year.samples,
      countries: namedCountries(this.#visitors.packedCountries),
    };
  }

  /** `periods` empties the open week, month and year. Closed periods, logs and records always stay. */
  reset(target: ResetTarget): void {
    this.requireCard();
    // Periods go first: they need today's count to place the latest visits.
    const checkpoint = this.#loadCheckpoint();
    if (target === "periods" || target === "all") {
      for (const kind of PERIOD_KINDS) {
        const { label } = checkpoint[kind];
        if (!label) continue;
        updateArchive(this.core, label, { own: undefined, movedIn: undefined });
        checkpoint[kind] = emptyPeriod(label, Math.floor(this.core.time.unixMs() / 1000));
      }
    }
    this.#save(checkpoint);
    if (target === "visitors" || target === "all") this.#visitors.reset("visitors");
    if (target === "countries" || target === "all") this.#visitors.reset("countries");
    announceHistory(this.core.link);
  }

  /** Throws what the router answers with 503. */
  requireCard(): void {
    if (this.core.storage.available) return;
    // A card of a newer format is in, but never becomes available.
    checkCardFormat(this.core.storage.volume);
    throw new StorageError("absent", "/data");
  }

  #watchClock(delayMs: number): void {
    this.core.timers.after(delayMs, "history", () => {
      const unixMs = this.core.time.unixMs();
      this.#watchClock(WATCH_CLOCK_MS - (unixMs % WATCH_CLOCK_MS));
      const attempt = Math.floor(unixMs / ATTEMPT_INTERVAL_MS);
      if (attempt === this.#attempt) return;
      this.#attempt = attempt;
      this.flush();
    });
  }

  #loadCheckpoint(): Checkpoint {
    this.requireCard();
    const checkpoint = loadCheckpoint(this.core, this.#visitors);
    if (this.core.time.isSet)
      for (const kind of PERIOD_KINDS) checkpoint[kind].guestbook += this.#unsavedPosts;
    return checkpoint;
  }

  #save(checkpoint: Checkpoint): void {
    // The periods must hold no visit that a power cut could take from the total, and the relay then repeat.
    this.#visitors.flush();
    saveCheckpoint(this.core, checkpoint);
    const today = this.core.time.today();
    if (!today) return;
    if (today !== this.#savedOn) announceHistory(this.core.link);
    this.#savedOn = today;
    this.#unsavedPosts = 0;
  }

  /** The checkpoint goes first: a power cut may cost the log this row, but nothing is ever counted twice. */
  #sample(checkpoint: Checkpoint, slotMs: number): void {
    const { core, format } = this;
    const { registry } = this.things;
    const { volume, onCard } = core.storage;
    const stamp = core.time.stamp(slotMs);
    const hasRoom = onCard || makeRoom(volume, stamp.slice(0, 10));
    const values: Record<string, number | null> = {};
    for (const { id, value, isSettling } of registry.readings("log")) {
      // The built-in readings come first.
      if (!isInSensorLog(format, id)) break;
      if (!isSettling) values[id] = value;
    }
    const read = (id: string): number | null => values[id] ?? null;
    const uptimeMs = core.timers.nowMs();
    const requests = checkpoint.unloggedVisits;
    // Visits that piled up while the card was out are no five-minute peak.
    const isOneInterval = uptimeMs - this.#lastRowUptimeMs <= SAMPLE_INTERVAL_MS + SAMPLE_WINDOW_MS;
    for (const kind of PERIOD_KINDS) addSample(checkpoint[kind], format, read, isOneInterval ? requests : 0);
    checkpoint.unloggedVisits = 0;
    checkpoint.sampledAt = slotMs / 1000;
    this.#save(checkpoint);
    this.#lastRowUptimeMs = uptimeMs;

    if (hasRoom) {
      const row = `${stamp},${format.formatRow(core, read)},${requests}`;
      if (appendSensorRow(volume, format.header, row)) announceHistory(core.link);
      this.#thingsLogMark = appendThingsRow(core, registry, format, stamp, this.#thingsLogMark);
    }
    updateRecords(core, format, (records) => {
      for (const [name, value] of Object.entries(format.extremes(read, uptimeMs)))
        offerRecord(records, name, value, stamp);
    });
    for (const path of [
      "/stats/current",
      "/records.json",
      "/api/",
      "/logs/today",
      `/logs/${stamp.slice(0, 10)}`,
    ])
      core.link.announceChange(path);
  }

  #reportOpen(open: Period): Period {
    const movedIn = open.label ? loadArchive(this.core, open.label).movedIn : undefined;
    return reportPeriod(sumPeriods(movedIn, open) ?? open, this.format);
  }
}

function* namedCountries(packed: string): Generator<{ code: string; count: number }, void> {
  for (const [code, count] of eachCountry(packed)) yield { code, count };
}
