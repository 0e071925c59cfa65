import { cleanText } from "../../base/clean-text.ts";
import { pad2 } from "../../base/time/local-clock.ts";

export interface Heading {
  readonly date: string;
  readonly title: string;
}

const MONTHS = " january february march april may june july august september october november december";
/** Markdown's marks, and after a `#` a version, as in `## [1.2.0] - 2026-04-20`. */
const LEAD =
  /^(?:#{1,6} ?\[?(v?\d{1,3}\.\d{1,3}(?:\.\d{1,3})?)\]? [ (\u2013\u2014-]{0,3}(?=\d{4}-)|[#\s*[]{0,32})/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)\b/;
/** With slashes, the day may be either number. */
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th)?[ .-]{1,2}([a-z]{3,9}|\d\d?(?=\.))[ .,-]{1,2}(\d{4})\b/i;
const MONTH_FIRST = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})\b/i;
const SEPARATOR = /^[\])*]{0,3}[\s:,;|\u2013\u2014-]{0,64}/;
const LOOKS_DATED =
  /^[#\s]{0,32}(\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\d\d?[-/.]\d{4})|^(#.{0,40}|\d\d?\.? \S{3,12} )(19|20)\d\d$/;

/** From a number, or from the start of an English name. 0 for neither. */
function monthNumber(month: string): number {
  return (
    Number(month) || MONTHS.slice(0, MONTHS.indexOf(` ${month.toLowerCase()}`) + 1).split(" ").length - 1
  );
}

/** Undefined unless the line starts with a real date. */
export function parseHeading(line: string): Heading | undefined {
  const whole = cleanText(line);
  const lead = LEAD.exec(whole);
  const text = whole.slice(lead?.[0].length);
  const iso = YEAR_FIRST.exec(text);
  const dayFirst = iso ? null : DAY_FIRST.exec(text);
  const match = iso ?? dayFirst ?? MONTH_FIRST.exec(text);
  if (!match) return undefined;
  const year = Number(match[iso ? 1 : 3]);
  const month = monthNumber(match[iso || dayFirst ? 2 : 1] ?? "");
  const day = Number(match[iso ? 3 : dayFirst ? 1 : 2]);
  const date = `${year}-${pad2(month)}-${pad2(day)}`;
  if (!new Date(Date.UTC(year, month - 1, day)).toISOString().startsWith(date)) return undefined;
  const rest = text.slice(match[0].length).replace(SEPARATOR, "");
  return { date, title: `${lead?.[1] ?? ""} ${rest}`.trim() || date };
}

/** Whether a line that is no heading may have been meant as one. */
export function looksDated(line: string): boolean {
  return LOOKS_DATED.test(line);
}
