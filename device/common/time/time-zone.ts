import { ZONE_TABLE } from "./zone-table.ts";

export interface TimeZone {
  /** East of Greenwich is positive. */
  offsetSecondsAt(unixMs: number): number;
}

const DAY_MS = 86_400_000;
const HOUR_SECONDS = 3600;
/** What C libraries assume when a daylight-saving name comes without rules. */
const DEFAULT_START = "M3.2.0";
const DEFAULT_END = "M11.1.0";

/** Reads `[+-]h[:mm[:ss]]`, or gives NaN. */
function parseSeconds(text: string, maxHours: number): number {
  const match = /^([+-]?)(\d{1,3})(?::([0-5]?\d)(?::([0-5]?\d))?)?$/.exec(text);
  if (!match || Number(match[2]) > maxHours) return Number.NaN;
  const seconds = Number(match[2]) * HOUR_SECONDS + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0);
  return match[1] === "-" ? -seconds : seconds;
}

/** The midnight of `Mm.w.d`, `Jn` or `n` in a year, or NaN. */
function dayMs(day: string, year: number): number {
  const weekly = /^M(0?[1-9]|1[0-2])\.([1-5])\.([0-6])$/.exec(day);
  if (weekly) {
    const month = Number(weekly[1]) - 1;
    const first = new Date(Date.UTC(year, month, 1));
    const daysAfter = ((Number(weekly[3]) - first.getUTCDay() + 7) % 7) + (Number(weekly[2]) - 1) * 7;
    const ms = first.getTime() + daysAfter * DAY_MS;
    return ms < Date.UTC(year, month + 1, 1) ? ms : ms - 7 * DAY_MS;
  }
  const counted = /^(J?)(\d{1,3})$/.exec(day);
  const count = Number(counted?.[2]);
  if (!counted || count > 365) return Number.NaN;
  if (!counted[1]) return Date.UTC(year, 0, count + 1);
  if (count === 0) return Number.NaN;
  // `Jn` never counts 29 February.
  return count < 60 ? Date.UTC(year, 0, count) : Date.UTC(year, 2, count - 59);
}

/** When a rule such as `M10.5.0/3` fires in a year, on a clock that runs at `offsetSeconds`; or NaN. */
function changeMs(rule: string, year: number, offsetSeconds: number): number {
  const slash = rule.indexOf("/");
  const seconds = slash < 0 ? 2 * HOUR_SECONDS : parseSeconds(rule.slice(slash + 1), 167);
  return dayMs(slash < 0 ? rule : rule.slice(0, slash), year) + (seconds - offsetSeconds) * 1000;
}

class FixedZone implements TimeZone {
  readonly #offsetSeconds: number;

  constructor(offsetSeconds: number) {
    this.#offsetSeconds = offsetSeconds;
  }

  offsetSecondsAt(): number {
    return this.#offsetSeconds;
  }
}

/** Remembers the stretch between two changes, so that nearly every call is two comparisons. */
class SeasonalZone implements TimeZone {
  readonly #standardSeconds: number;
  readonly #daylightSeconds: number;
  readonly #start: string;
  readonly #end: string;
  #fromMs = 0;
  #untilMs = 0;
  #offsetSeconds = 0;

  constructor(standardSeconds: number, daylightSeconds: number, start: string, end: string) {
    this.#standardSeconds = standardSeconds;
    this.#daylightSeconds = daylightSeconds;
    this.#start = start;
    this.#end = end;
  }

  offsetSecondsAt(unixMs: number): number {
    if (unixMs >= this.#fromMs && unixMs < this.#untilMs) return this.#offsetSeconds;
    this.#fromMs = Number.NEGATIVE_INFINITY;
    this.#untilMs = Number.POSITIVE_INFINITY;
    const thisYear = new Date(unixMs).getUTCFullYear();
    // A rule's time of day can push its change up to a week into the next year, or the one before.
    for (let year = thisYear - 2; year <= thisYear + 2; year++) {
      this.#narrow(unixMs, changeMs(this.#start, year, this.#standardSeconds), this.#daylightSeconds);
      this.#narrow(unixMs, changeMs(this.#end, year, this.#daylightSeconds), this.#standardSeconds);
    }
    return this.#offsetSeconds;
  }

  #narrow(unixMs: number, atMs: number, offsetSeconds: number): void {
    if (atMs > unixMs) this.#untilMs = Math.min(this.#untilMs, atMs);
    else if (atMs >= this.#fromMs) {
      this.#fromMs = atMs;
      this.#offsetSeconds = offsetSeconds;
    }
  }
}

function parsePosix(text: string): TimeZone | undefined {
  const [head = "", ...rules] = text.split(",");
  const [before, standard = "", daylight, ...extra] = head.split(/[A-Za-z]{3,}|<[A-Za-z\d+-]{3,}>/);
  // POSIX counts hours to the west.
  const standardSeconds = 0 - parseSeconds(standard, 24);
  if (before !== "" || extra.length > 0 || Number.isNaN(standardSeconds)) return undefined;
  if (daylight === undefined) return rules.length === 0 ? new FixedZone(standardSeconds) : undefined;

  const daylightSeconds = daylight ? 0 - parseSeconds(daylight, 24) : standardSeconds + HOUR_SECONDS;
  const [start = DEFAULT_START, end = DEFAULT_END] = rules;
  if (rules.length !== 0 && rules.length !== 2) return undefined;
  if (Number.isNaN(changeMs(start, 2000, 0) + changeMs(end, 2000, daylightSeconds))) return undefined;
  return new SeasonalZone(standardSeconds, daylightSeconds, start, end);
}

function posixForName(name: string): string | undefined {
  const key = ` ${name.toLowerCase().replaceAll(" ", "_")} `;
  const row = ZONE_TABLE.find((candidate) => candidate.includes(key));
  return row?.slice(0, row.indexOf(" "));
}

/** Takes an IANA name, in any case, or a POSIX `TZ` string. Anything else throws, saying what to write. */
export function parseTimeZone(text: string): TimeZone {
  const zone = parsePosix(posixForName(text) ?? text);
  if (zone) return zone;
  throw new Error(
    "not a time zone: write a name such as Europe/Berlin, or a POSIX string such as CET-1CEST,M3.5.0,M10.5.0/3",
  );
}
