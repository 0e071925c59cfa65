import { glyphColumn } from "../font.ts";

const COLUMNS = [0, 1, 2, 3, 4];
const CHARACTERS = [...Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)), "°", "□"];
const BY_SHAPE = new Map(
  CHARACTERS.map((character) => [
    COLUMNS.map((x) => glyphColumn(character.charCodeAt(0), x)).join(),
    character,
  ]),
);

function readLine(oled, top, scale) {
  const columnAt = (x) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((bits, y) => bits | (oled.isLit(x * scale, top + y * scale) << y), 0);
  const cells = Array.from({ length: Math.floor(21 / scale) }, (_, cell) =>
    BY_SHAPE.get(COLUMNS.map((x) => columnAt(cell * 6 + x)).join()),
  );
  return cells.includes(undefined) ? undefined : cells.join("").replace(/ +/g, " ").trim();
}

/** Reads the text off a simulated display that has not drifted yet, leaving out rules and empty lines. */
export function readGlass(oled) {
  const lines = [];
  for (let top = 0; top < 64; top += 8) {
    const large = top < 56 && readLine(oled, top, 2);
    lines.push(large || readLine(oled, top, 1));
    if (large) top += 8;
  }
  return lines.filter(Boolean);
}
