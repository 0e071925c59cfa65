import assert from "node:assert/strict";
import type { Watcher, World } from "../world.ts";

const DAY_MS = 86_400_000;

interface Period {
  readonly label: string;
  readonly visitors: number;
  readonly guestbook: number;
  readonly samples: number;
}

/** An ISO week belongs to the year of its Thursday. */
function weekOf(date: string): string {
  const day = new Date(date);
  const thursday = new Date(day.getTime() + (3 - ((day.getUTCDay() + 6) % 7)) * DAY_MS);
  const year = thursday.getUTCFullYear();
  return `${year}-W${String(1 + Math.floor((thursday.getTime() - Date.UTC(year, 0)) / DAY_MS / 7)).padStart(2, "0")}`;
}

const KINDS = [
  { open: "week", closed: "weekly", labelOf: weekOf },
  { open: "month", closed: "monthly", labelOf: (date: string) => date.slice(0, 7) },
  { open: "year", closed: "yearly", labelOf: (date: string) => date.slice(0, 4) },
] as const;

const sum = (periods: readonly Period[], key: Exclude<keyof Period, "label">): number =>
  periods.reduce((total, period) => total + period[key], 0);

/** Each period that has ended has one archive, which then stays as it is. Together they hold everything once. */
export class PeriodModel implements Watcher {
  readonly #world: World;
  /** The dates on which the chip was seen running. */
  readonly #dates = new Set<string>();
  readonly #archives = new Map<string, Period>();
  /** Each may come between a sample's count and its row in the log. */
  #interruptions = 0;
  #missingRows = 0;
  readonly #rowCounts = new Map<string, { size: number; rows: number }>();

  constructor(world: World) {
    this.#world = world;
    world.watchers.add(this);
  }

  get archiveCount(): number {
    return this.#archives.size;
  }

  onBootEnded(): void {
    this.#interruptions++;
  }

  onCardChanged(): void {
    this.#interruptions++;
  }

  /** A clock that is days off opens the period that it points to, even a closed one. */
  onClockWrong(): void {
    const todayMs = Date.parse(this.#world.today);
    for (const date of [todayMs, todayMs + DAY_MS].map((ms) => new Date(ms).toISOString().slice(0, 10))) {
      for (const { labelOf } of KINDS) this.#archives.delete(labelOf(date));
    }
  }

  async check(visits: number): Promise<void> {
    const world = this.#world;
    this.#dates.add(world.today);
    const lists = await world.read<Record<string, string[]>>("/history.json");
    const current = await world.read<Record<string, Period>>("/stats/current");
    const tomorrow = new Date(Date.parse(world.today) + DAY_MS).toISOString().slice(0, 10);
    const paths: string[] = world.slot.card.filePaths();
    const onCard = paths.flatMap(
      (path) => /^\/data\/archives\/\d+\/(.+)\.json(\.bak)?$/.exec(path)?.[1] ?? [],
    );
    const rows = this.#countRows(paths);
    const totals = new Set<string>();
    let samples = 0;
    for (const { open, closed, labelOf } of KINDS) {
      // A clock that has stepped back over midnight keeps the newer period.
      const openLabel = current[open]?.label ?? "";
      assert(
        [labelOf(world.today), labelOf(tomorrow)].includes(openLabel),
        `The ${open} ${openLabel} is open.`,
      );
      // Among these are the periods to come that a wrong clock has pointed to.
      const archived = onCard.filter((label) => label.length === openLabel.length);
      const labels = [...new Set([openLabel, ...archived])];
      const ended = labels.filter((label) => label < openLabel);
      assert.deepEqual(lists[closed]?.toSorted(), ended.toSorted(), `The ${closed} list is off.`);
      for (const label of [...this.#dates].map(labelOf))
        assert(labels.includes(label), `${label} has no archive.`);

      const periods: Period[] = [];
      for (const label of labels) periods.push(await world.read(`/stats/${closed}/${label}`));
      for (const period of periods.filter(({ label }) => label < labelOf(world.today))) {
        assert.deepEqual(
          period,
          this.#archives.get(period.label) ?? period,
          `${period.label} has changed since it closed.`,
        );
        this.#archives.set(period.label, period);
      }
      samples = sum(periods, "samples");
      assert.equal(sum(periods, "visitors"), visits, `The ${closed} visitors do not add up to the count.`);
      assert(
        samples >= rows && samples <= rows + this.#missingRows + this.#interruptions,
        `The ${open}s have ${samples} samples for ${rows} rows.`,
      );
      totals.add(`${samples} samples and ${sum(periods, "guestbook")} posts`);
    }
    this.#missingRows = samples - rows;
    this.#interruptions = 0;
    assert.equal(totals.size, 1, `Weeks, months and years disagree: ${[...totals].join("; ")}`);
  }

  /** Also checks that each is whole and in its own day's file. */
  #countRows(paths: readonly string[]): number {
    const { card } = this.#world.slot;
    let count = 0;
    for (const path of paths.filter((path) => /^\/logs\/\d{4}\/[\d-]+\.csv/.test(path))) {
      const { size } = card.stat(path);
      if (this.#rowCounts.get(path)?.size !== size) {
        // A last line without its newline is for the next row to mend.
        const rows: string[] = card.text(path).split("\n").slice(1, -1);
        const isSound = (row: string): boolean =>
          row.startsWith(path.slice(-14, -4)) && row.split(",").length === 16;
        assert.equal(
          rows.find((row) => !isSound(row)),
          undefined,
          `${path} has a broken row.`,
        );
        this.#rowCounts.set(path, { size, rows: rows.length });
      }
      count += this.#rowCounts.get(path)?.rows ?? 0;
    }
    return count;
  }
}
