import { FAULT_KINDS, type FaultKind, Faults } from "./faults.ts";
import { EDGE_FILES, EdgeModel } from "./model/edge.ts";
import { GuestbookModel } from "./model/guestbook.ts";
import { compareHeaps, type HeapBytes, measureHeaps } from "./model/heap.ts";
import { PeriodModel } from "./model/periods.ts";
import { SnapshotModel } from "./model/snapshots.ts";
import { VisitModel } from "./model/visits.ts";
import { planDay } from "./plan.ts";
import { Random } from "./random.ts";
import { restoreOntoBlankCard } from "./restore.ts";
import { blankCard, type World } from "./world.ts";

const [MINUTE_MS, DAY_MS] = [60_000, 86_400_000];
/** Longer than any retry of the link or of a backup waits. */
const CALM_BEFORE_CHECK_MS = 70 * MINUTE_MS;
/** Between two samples of the log. */
const CHECK_BEFORE_END_MS = 3 * MINUTE_MS;
/** The last days have only faults that leave both heaps as they are, so that a leak has time to show. */
const GENTLE_SHARE = 0.05;
/** A shorter run has no such day, and spares itself the seconds that measuring takes. */
const LEAST_DAYS_FOR_HEAPS = 20;
const CRAWL_EVERY_DAYS = 20;
const GENTLE_FAULTS: readonly FaultKind[] = ["link drop", "full card", "pulled part", "clock step"];
const PAGES = [
  "/countries",
  "/guestbook/entries",
  "/history.json",
  "/stats/current",
  "/logs",
  "/records.json",
  "/photo.jpg",
];

/** One run: the days, a check after each, the heaps, and last a restore onto a blank card. */
export class Soak {
  readonly #world: World;
  readonly #random: Random;
  readonly #faults: Faults;
  readonly #visits: VisitModel;
  readonly #edge: EdgeModel;
  readonly #guestbook: GuestbookModel;
  readonly #periods: PeriodModel;
  readonly #snapshots: SnapshotModel;
  #nextDayMs: number;
  #checks = 0;

  constructor(world: World, seed: number, onFault: (description: string) => void) {
    this.#world = world;
    this.#nextDayMs = world.timeline.nowMs;
    this.#random = new Random(`${seed} people`);
    this.#visits = new VisitModel(world);
    this.#edge = new EdgeModel(world, new Random(`${seed} edge`));
    this.#guestbook = new GuestbookModel(world, this.#random, this.#edge);
    this.#periods = new PeriodModel(world);
    this.#snapshots = new SnapshotModel(world);
    this.#faults = new Faults(world, new Random(`${seed} faults`), {
      onFault,
      onClockWrong: () => this.#periods.onClockWrong(),
      onCardChanged: () => {
        this.#visits.onCardChanged();
        this.#periods.onCardChanged();
        this.#edge.forgetPageInUse();
      },
    });
  }

  /** Throws at the first thing that the model does not allow. Returns what was counted. */
  async run(days: number, faults: number, onDay: (day: number) => void): Promise<Record<string, number>> {
    const world = this.#world;
    world.slot.card = blankCard({
      ...EDGE_FILES,
      "/www/index.html": "<h1>Home</h1>",
      "/www/photo.jpg": this.#random.bytes(40_000),
    });
    world.set({ power: true, unplugged: ["oled"] });
    await this.#liveDay(0, []);
    const first = days >= LEAST_DAYS_FOR_HEAPS && (await this.#measureHeaps());
    for (let day = 2; day <= days; day++) {
      const isNearEnd = day > days * (1 - GENTLE_SHARE);
      const faultCount = Math.round((faults - this.#faultCount) / (days - day + 1));
      if (day % CRAWL_EVERY_DAYS === 2 && !isNearEnd) void this.#edge.crawl();
      await this.#liveDay(faultCount, isNearEnd ? GENTLE_FAULTS : FAULT_KINDS);
      onDay(day);
    }
    while (!this.#isCalm) await this.#liveDay(0, []);
    const last = first && (await this.#measureHeaps());
    const counts = [...this.#faults.counts].map(([kind, count]) => [`${kind}s`, count]);
    const restoredFiles = await restoreOntoBlankCard(world, this.#faults, this.#random);
    await world.timeline.sleep(CALM_BEFORE_CHECK_MS);
    await this.#check();
    return {
      ...Object.fromEntries(counts),
      boots: world.chip.boots,
      checks: this.#checks,
      visits: this.#visits.served,
      "visits at risk": this.#visits.atRisk,
      "visits lost": this.#visits.lost,
      posts: this.#guestbook.thanked,
      decisions: this.#guestbook.moderated,
      ...this.#edge.counts,
      archives: this.#periods.archiveCount,
      backups: this.#snapshots.commits,
      "snapshots kept": this.#snapshots.dates.length,
      "files restored": restoredFiles,
      ...(first && last && compareHeaps(first, last)),
    };
  }

  get #isCalm(): boolean {
    return this.#faults.calmMs >= CALM_BEFORE_CHECK_MS;
  }

  get #faultCount(): number {
    return [...this.#faults.counts.values()].reduce((sum, count) => sum + count);
  }

  async #liveDay(faultCount: number, kinds: readonly FaultKind[]): Promise<void> {
    const { timeline } = this.#world;
    const startMs = this.#nextDayMs;
    this.#nextDayMs += DAY_MS;
    for (const { atMs, what } of planDay(this.#random, startMs, faultCount, kinds)) {
      await timeline.sleep(startMs + atMs - timeline.nowMs);
      if (typeof what !== "string") void this.#faults.strike(what);
      else if (what === "visit") void this.#visits.visit();
      else if (what === "read") void this.#world.visit(this.#random.pick(PAGES));
      else if (what === "change") void this.#edge.change();
      else if (what === "check copies") void this.#edge.read(this.#faults.calmMs);
      else void this.#guestbook[what]();
    }
    await timeline.sleep(this.#nextDayMs - CHECK_BEFORE_END_MS - timeline.nowMs);
    if (this.#isCalm) await this.#check();
  }

  /** With a copy of just these pages in the relay's memory, whichever the visitors and crawlers asked for. */
  async #measureHeaps(): Promise<HeapBytes> {
    this.#edge.forgetPageInUse();
    await this.#world.admin("/admin/purge", {});
    for (const path of PAGES) await this.#world.visit(path);
    return measureHeaps(this.#world);
  }

  async #check(): Promise<void> {
    await this.#periods.check(await this.#visits.check());
    await this.#guestbook.check();
    this.#snapshots.check();
    this.#checks++;
  }
}
