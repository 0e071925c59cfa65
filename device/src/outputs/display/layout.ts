import { GLYPH_COLUMNS, glyphColumn } from "./font.ts";

/** What the display shows at one time. Lines wrap at 21 characters, and what does not fit is left off. */
export interface Page {
  readonly title: string;
  /** Twice the size, if it is no longer than ten characters. */
  readonly headline?: string;
  readonly lines: readonly string[];
}

export const LINE_LENGTH = 21;
export const ROW_COUNT = 8;
/** The last row stays dark, as do two columns: that is the room in which the picture drifts. */
const USED_ROWS = ROW_COUNT - 1;
const CELL_COLUMNS = GLYPH_COLUMNS + 1;
const RULE_DOT = 0x04;

/** A row is a string, so that it is cheap to keep and compare: one of these, then its text. */
const Style = Object.freeze({ plain: "p", rule: "r", upperHalf: "u", lowerHalf: "l" });

function addWrapped(rows: string[], text: string): void {
  let rest = text;
  while (rest.length > LINE_LENGTH && rows.length < USED_ROWS) {
    const space = rest.lastIndexOf(" ", LINE_LENGTH);
    const dot = rest.lastIndexOf(".", LINE_LENGTH - 1);
    const end = space > 0 ? space : dot > 0 ? dot + 1 : LINE_LENGTH;
    rows.push(Style.plain + rest.slice(0, end));
    rest = rest.slice(space > 0 ? end + 1 : end);
  }
  rows.push(Style.plain + rest);
}

/** Turns a page into the display's eight rows. */
export function layOut(page: Page): string[] {
  const rows = [Style.plain + page.title.slice(0, LINE_LENGTH)];
  const { headline = "" } = page;
  if (headline.length * 2 > LINE_LENGTH) addWrapped(rows, headline);
  else if (headline) rows.push(Style.upperHalf + headline, Style.lowerHalf + headline);
  for (const line of page.lines) addWrapped(rows, line);
  if (rows.length < USED_ROWS) rows.splice(1, 0, Style.rule);
  rows.splice(USED_ROWS);
  while (rows.length < ROW_COUNT) rows.push(Style.plain);
  return rows;
}

/** Stretches four pixels to eight. */
function doubled(bits: number): number {
  return ((bits & 1) | ((bits & 2) << 1) | ((bits & 4) << 2) | ((bits & 8) << 3)) * 3;
}

/** Draws a row from `layOut` into dark columns, a byte each, starting at `left`. */
export function drawRow(row: string, columns: Uint8Array, left: number): void {
  const style = row[0];
  if (style === Style.rule) {
    for (let x = 0; x < LINE_LENGTH * CELL_COLUMNS; x += 2) columns[left + x] = RULE_DOT;
    return;
  }
  for (let index = 1; index < row.length; index++) {
    const code = row.charCodeAt(index);
    for (let column = 0; column < GLYPH_COLUMNS; column++) {
      const bits = glyphColumn(code, column);
      const x = (index - 1) * CELL_COLUMNS + column;
      if (style === Style.plain) columns[left + x] = bits;
      else
        columns.fill(doubled(style === Style.upperHalf ? bits : bits >> 4), left + 2 * x, left + 2 * x + 2);
    }
  }
}
