import type { I2cPart } from "./part.ts";

export const OLED_WIDTH = 128;
export const OLED_HEIGHT = 64;
const PAGES = OLED_HEIGHT / 8;
const HORIZONTAL = 0;
const VERTICAL = 1;
const PAGED = 2;

/** An SH1106 has two columns of RAM beyond each side of the glass. */
const SH1106_MARGIN = 2;
const RAM_WIDTH = OLED_WIDTH + 2 * SH1106_MARGIN;

type Controller = "ssd1306" | "sh1106";

/** Addressing modes, scrolling and the charge pump. An SH1106 skips these, and runs their arguments as commands. */
function isSsd1306Only(command: number): boolean {
  return (command >= 0x20 && command <= 0x2f) || command === 0x8d || command === 0xa3;
}

function argumentCount(command: number): number {
  if (command === 0x26 || command === 0x27) return 6;
  if (command === 0x29 || command === 0x2a) return 5;
  if (command === 0x21 || command === 0x22 || command === 0xa3) return 2;
  return [0x20, 0x81, 0x8d, 0xa8, 0xad, 0xd3, 0xd5, 0xd9, 0xda, 0xdb].includes(command) ? 1 : 0;
}

/** The OLED controller with the usual 128×64 glass, which is upright with both of its scans reversed. */
export class Ssd1306 implements I2cPart {
  readonly address: number;
  /** Fault: many modules that are sold as an SSD1306 carry an SH1106. */
  controller: Controller = "ssd1306";
  readonly #ram = new Uint8Array(RAM_WIDTH * PAGES);
  #state = Ssd1306.#resetState();
  #pending: number[] = [];

  constructor(address = 0x3c) {
    this.address = address;
    this.powerCycle();
  }

  static #resetState() {
    return {
      on: false,
      chargePump: false,
      inverted: false,
      allLit: false,
      columnsReversed: false,
      rowsReversed: false,
      startLine: 0,
      offset: 0,
      addressing: PAGED,
      column: 0,
      firstColumn: 0,
      lastColumn: OLED_WIDTH - 1,
      page: 0,
      firstPage: 0,
      lastPage: PAGES - 1,
    };
  }

  /** The RAM comes up holding noise, as the real one does. */
  powerCycle(): void {
    for (let at = 0; at < this.#ram.length; at++) this.#ram[at] = Math.imul(at * at, 0x9e3779b1) >> 16;
    this.#state = Ssd1306.#resetState();
    this.#pending = [];
  }

  /** Whether the pixel glows, counted from the top left as a viewer sees it. */
  isLit(x: number, y: number): boolean {
    const state = this.#state;
    if (!state.on || !(state.chargePump || this.#isSh1106)) return false;
    const column = (state.columnsReversed ? x : OLED_WIDTH - 1 - x) + (this.#isSh1106 ? SH1106_MARGIN : 0);
    const row =
      ((state.rowsReversed ? y : OLED_HEIGHT - 1 - y) + state.startLine + state.offset) % OLED_HEIGHT;
    const bit = ((this.#ram[(row >> 3) * RAM_WIDTH + column] ?? 0) >> (row & 7)) & 1;
    return state.allLit || (bit === 1) !== state.inverted;
  }

  /** A fresh picture of the glass, row by row: 1 for a pixel that glows, else 0. */
  get pixels(): Uint8Array {
    return new Uint8Array(OLED_WIDTH * OLED_HEIGHT).map((_, at) =>
      Number(this.isLit(at % OLED_WIDTH, Math.floor(at / OLED_WIDTH))),
    );
  }

  write(bytes: Uint8Array): boolean {
    for (let at = 0; at < bytes.length; ) {
      const control = bytes[at++] ?? 0;
      // With the continuation bit set, one byte follows and then another control byte.
      const end = control & 0x80 ? Math.min(at + 1, bytes.length) : bytes.length;
      for (; at < end; at++) {
        if (control & 0x40) this.#takeData(bytes[at] ?? 0);
        else this.#takeCommandByte(bytes[at] ?? 0);
      }
    }
    return true;
  }

  /** The status byte: bit 6 is set while the display is off. */
  read(into: Uint8Array): boolean {
    into.fill(this.#state.on ? 0 : 0x40);
    return true;
  }

  get #isSh1106(): boolean {
    return this.controller === "sh1106";
  }

  #takeData(byte: number): void {
    const state = this.#state;
    if (state.column < RAM_WIDTH) this.#ram[state.page * RAM_WIDTH + state.column] = byte;
    if (this.#isSh1106) state.column++;
    else if (state.addressing === HORIZONTAL) {
      if (this.#nextColumn()) this.#nextPage();
    } else if (state.addressing === VERTICAL) {
      if (this.#nextPage()) this.#nextColumn();
    } else state.column = (state.column + 1) % OLED_WIDTH;
  }

  /** Says whether it wrapped. */
  #nextColumn(): boolean {
    const wraps = this.#state.column >= this.#state.lastColumn;
    this.#state.column = wraps ? this.#state.firstColumn : this.#state.column + 1;
    return wraps;
  }

  #nextPage(): boolean {
    const wraps = this.#state.page >= this.#state.lastPage;
    this.#state.page = wraps ? this.#state.firstPage : this.#state.page + 1;
    return wraps;
  }

  #takeCommandByte(byte: number): void {
    if (this.#isSh1106 && this.#pending.length === 0 && isSsd1306Only(byte)) return;
    this.#pending.push(byte);
    const [command = 0, first = 0, second = 0] = this.#pending;
    if (this.#pending.length <= argumentCount(command)) return;
    this.#pending = [];
    this.#run(command, first, second);
  }

  /** Timing, contrast and scrolling commands are parsed and change nothing. */
  #run(command: number, first: number, second: number): void {
    const state = this.#state;
    const isOdd = (command & 1) === 1;
    if (command <= 0x0f) state.column = (state.column & 0xf0) | command;
    else if (command <= 0x1f)
      state.column = (state.column & 0x0f) | ((command & (this.#isSh1106 ? 15 : 7)) << 4);
    else if (command === 0x20) state.addressing = first & 3;
    else if (command === 0x21) {
      state.column = state.firstColumn = first & 0x7f;
      state.lastColumn = second & 0x7f;
    } else if (command === 0x22) {
      state.page = state.firstPage = first & 7;
      state.lastPage = second & 7;
    } else if (command >> 6 === 1) state.startLine = command & 0x3f;
    else if (command === 0x8d) state.chargePump = (first & 4) !== 0;
    else if (command === 0xa0 || command === 0xa1) state.columnsReversed = isOdd;
    else if (command === 0xa4 || command === 0xa5) state.allLit = isOdd;
    else if (command === 0xa6 || command === 0xa7) state.inverted = isOdd;
    else if (command === 0xae || command === 0xaf) state.on = isOdd;
    else if (command >= 0xb0 && command <= 0xb7) state.page = command & 7;
    else if (command === 0xc0 || command === 0xc8) state.rowsReversed = command === 0xc8;
    else if (command === 0xd3) state.offset = first & 0x3f;
  }
}
