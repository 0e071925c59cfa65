import { normalizeCountry } from "#shared/messages";
import { isCount } from "../../base/card-format/state-file.ts";
import type { Core } from "../../base/core.ts";
import { addDays } from "../../base/time/calendar.ts";
import { addCountry, countCountries } from "./countries.ts";
import { addToDay, emptyTally, isCorrection, offerBusiest, sumTallies, type Tally } from "./tally.ts";
import { combined, loadVisitors, type SavedVisitors, saveVisitors } from "./visitors-file.ts";

type VisitorsCore = Pick<Core, "lifecycle" | "link" | "log" | "storage" | "time" | "timers">;

const FLUSH_DELAY_MS = 60_000;
const MAX_BATCH_ID_LENGTH = 128;
const MAX_VISITS_AT_ONCE = 1_000_000_000;

/**
 * Counts visits. Each save adds the unsaved visits to what the card holds at that moment, so a card that was
 * out, swapped or restored is never overwritten with stale counts.
 */
export class Visitors {
  readonly #core: VisitorsCore;
  /** The card's counts plus the unsaved ones. */
  #shown = emptyTally();
  #unsaved: Tally | undefined;
  /** Visits that are in the total, and wait for the clock to give them a day. */
  #undated = 0;
  #lastBatchId = "";
  #batchIdIsUnsaved = false;
  #flushIsDue = false;

  constructor(core: VisitorsCore) {
    this.#core = core;
    core.storage.watch(this);
    core.lifecycle.register(this);
  }

  get total(): number {
    return this.#shown.total;
  }

  get today(): number {
    const day = this.#settleDay();
    if (!day) return this.#undated;
    return day === this.#shown.day ? this.#shown.dayCount : 0;
  }

  get countryCount(): number {
    return countCountries(this.#shown.countries);
  }

  get busiestDay(): { readonly value: number; readonly at: string } | undefined {
    this.#settleDay();
    const { busiestCount, busiestDay } = this.#shown;
    return busiestCount > 0 ? { value: busiestCount, at: busiestDay } : undefined;
  }

  /** The relay's latest batch of views. It is saved in the same write as the counts. */
  get lastBatchId(): string {
    return this.#lastBatchId;
  }

  set lastBatchId(id: string) {
    this.#lastBatchId = id.slice(0, MAX_BATCH_ID_LENGTH);
    this.#batchIdIsUnsaved = true;
    this.#changeLater();
  }

  /** Read it with `eachCountry`. */
  get packedCountries(): string {
    return this.#shown.countries;
  }

  /** The visits that this firmware has counted on this card. No reset or import moves it. */
  readOdometer(): number {
    return loadVisitors(this.#core).own.odometer + (this.#unsaved?.odometer ?? 0);
  }

  /** Anything but a whole number from 1 to a billion is ignored. */
  record(country: string, count = 1): void {
    if (!isCount(count) || count === 0 || count > MAX_VISITS_AT_ONCE) return;
    for (const tally of [this.#shown, this.#changeLater()]) {
      tally.total += count;
      tally.odometer += count;
      tally.countries = addCountry(tally.countries, normalizeCountry(country), count);
    }
    this.#undated += count;
    this.#settleDay();
  }

  /** `visitors` zeroes the total and today's count. Throws, having changed nothing, if the card fails. */
  reset(target: "visitors" | "countries"): void {
    const blank = target === "visitors" ? { total: 0, dayCount: 0, leftCount: 0 } : { countries: "" };
    this.#save((saved) => {
      Object.assign(saved.own, blank);
      Object.assign(saved.movedIn, blank);
    });
    if (target === "visitors") this.#undated = 0;
    this.#core.link.announceChange("/countries");
  }

  /** Sets HelloESP's share of the counts. Doing so twice changes nothing. */
  addImported(counts: Partial<Tally>): void {
    this.#save((saved) => {
      Object.assign(saved.movedIn, counts);
      offerBusiest(saved.movedIn, saved.movedIn.day, saved.movedIn.dayCount);
    });
    this.#core.link.announceChange("/countries");
  }

  onMounted(): void {
    this.#show(loadVisitors(this.#core));
  }

  flush(): void {
    this.#settleDay();
    if (this.#unsaved && this.#core.storage.available) this.#save();
  }

  #save(change?: (saved: SavedVisitors) => void): void {
    const saved = loadVisitors(this.#core);
    if (this.#unsaved) saved.own = sumTallies(saved.own, this.#unsaved);
    if (this.#batchIdIsUnsaved) saved.lastBatchId = this.#lastBatchId;
    change?.(saved);
    saveVisitors(this.#core, saved);
    this.#unsaved = undefined;
    this.#batchIdIsUnsaved = false;
    // A plain save leaves the sums as they were, unless the file was replaced or could not be read before.
    const { own, movedIn } = saved;
    const isAsShown = own.total + movedIn.total === this.total && own.odometer === this.#shown.odometer;
    if (change || !isAsShown) this.#show(saved);
  }

  #show(saved: SavedVisitors): void {
    this.#shown = this.#unsaved ? sumTallies(combined(saved), this.#unsaved) : combined(saved);
    if (!this.#batchIdIsUnsaved) this.#lastBatchId = saved.lastBatchId;
  }

  /** Gives waiting visits their day, and returns it. A clock that steps back over midnight keeps the new day. */
  #settleDay(): string | undefined {
    const today = this.#core.time.today();
    if (!today) return undefined;
    const shown = this.#shown;
    const day = shown.day > today && shown.day === addDays(today, 1) ? shown.day : today;
    if (this.#undated > 0 || isCorrection(shown, day)) {
      const unsaved = this.#changeLater();
      unsaved.day ||= day;
      addToDay(shown, day, this.#undated);
      addToDay(unsaved, day, this.#undated);
      offerBusiest(unsaved, day, shown.dayCount);
      this.#undated = 0;
    }
    return day;
  }

  #changeLater(): Tally {
    if (!this.#flushIsDue) this.#scheduleFlush();
    this.#unsaved ??= emptyTally();
    return this.#unsaved;
  }

  #flushOnTime(): void {
    try {
      this.flush();
    } finally {
      this.#flushIsDue = false;
      if (this.#unsaved || this.#undated > 0) this.#scheduleFlush();
    }
  }

  #scheduleFlush(): void {
    this.#flushIsDue = true;
    this.#core.timers.after(FLUSH_DELAY_MS, "visitors", () => this.#flushOnTime());
  }
}
