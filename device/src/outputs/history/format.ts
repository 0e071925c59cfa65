import type { Core } from "../../base/core.ts";

/** Gives a built-in reading, or null if it has none that is fit to keep. */
export type ReadBuiltIn = (id: string) => number | null;

export interface LogColumn {
  /** The channel's id. */
  readonly id: string;
  readonly name: string;
  /** Its name in `/logs/hourly`, and its decimals there. */
  readonly hourly: string;
  readonly decimals: number;
  /** Beyond these, a cell is a glitch. */
  readonly min: number;
  readonly max: number;
  /** While this column is `0`, the cell is no reading. */
  readonly blankWith?: string;
}

export interface Quantity {
  /** The channel's id, and its key in a period. */
  readonly id: string;
  readonly key: string;
  round(value: number): number;
}

/** Where the built-in readings stand in the files and routes that are older than channels. */
export interface HistoryFormat {
  readonly header: string;
  readonly columns: readonly LogColumn[];
  readonly quantities: readonly Quantity[];
  /** In a period, the most visits between two samples. */
  readonly peakVisitsKey: string;
  readonly recordNames: readonly string[];
  /** The one of them that the visitor counts keep. */
  readonly busiestDayRecord: string;
  /** A row of the sensor log, without its first and last cell: the time and the visits. */
  formatRow(core: Pick<Core, "board" | "storage">, read: ReadBuiltIn): string;
  /** What a sample offers for each record. */
  extremes(read: ReadBuiltIn, uptimeMs: number): Readonly<Record<string, number | null>>;
}
