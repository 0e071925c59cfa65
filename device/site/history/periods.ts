import { ARCHIVE_KEYS } from "#shared/helloesp-names";
import type { FetchOnce } from "../common/fetch-once.ts";

export const PERIOD_KINDS = ["week", "month", "year"] as const;
export type PeriodKind = (typeof PERIOD_KINDS)[number];

export interface Spread {
  readonly min: number;
  readonly max: number;
  readonly avg: number;
}

export interface Period {
  /** Such as `2026-W17`, `2026-04` or `2026`. */
  readonly label: string;
  readonly visitors: number;
  readonly guestbook: number;
  /** Still under way. */
  readonly isOpen?: boolean;
}

/** What a period's archive holds of a channel. */
export function archived(period: Period, id: string): Spread | undefined {
  const spread: Spread | undefined = Reflect.get(period, ARCHIVE_KEYS.get(id) ?? "");
  // HelloESP 1.0 wrote a minimum of 65535 for a period without readings.
  return spread && spread.min <= spread.max ? spread : undefined;
}

type Index = Readonly<Record<`${PeriodKind}ly`, readonly string[]>>;
type YearOfArchives = Readonly<Record<"weekly" | "monthly", readonly Period[]>>;

/** The chip's archives, with the periods under way among them. */
export class Periods {
  readonly #files: FetchOnce;

  constructor(files: FetchOnce) {
    this.#files = files;
  }

  /** The years that have anything, newest first. */
  async years(): Promise<string[]> {
    const [{ weekly, monthly }, { week, month }] = await Promise.all([this.#index(), this.#current()]);
    const labels = [...weekly, ...monthly, week.label, month.label].filter(Boolean);
    return [...new Set(labels.map((label) => label.slice(0, 4)))].sort().reverse();
  }

  /** The weeks or months of one year, or every year. Newest first. */
  async list(kind: PeriodKind, year: string): Promise<Period[]> {
    const isWanted = (label: string): boolean => label !== "" && (kind === "year" || label.startsWith(year));
    const [index, current] = await Promise.all([this.#index(), this.#current()]);
    const closed = await this.#closed(kind, year, index[`${kind}ly`].filter(isWanted));
    const open = isWanted(current[kind].label) ? [{ ...current[kind], isOpen: true }] : [];
    return [...open, ...closed].sort((one, other) => other.label.localeCompare(one.label));
  }

  async #closed(kind: PeriodKind, year: string, labels: readonly string[]): Promise<readonly Period[]> {
    if (labels.length === 0) return [];
    if (kind !== "year")
      return (await this.#files.json<YearOfArchives>(`/history/${year}.json`))[`${kind}ly`];
    return Promise.all(labels.map((label) => this.#files.json<Period>(`/stats/yearly/${label}`)));
  }

  #index(): Promise<Index> {
    return this.#files.json("/history.json");
  }

  #current(): Promise<Readonly<Record<PeriodKind, Period>>> {
    return this.#files.json("/stats/current");
  }
}
