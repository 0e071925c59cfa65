import { I2cPort } from "../../base/i2c/i2c-port.ts";
import type { Closable } from "../../board.ts";
import { layOut, type Page, ROW_COUNT } from "./layout.ts";
import { checklistPage, FAILED, type PageCore, PENDING, pageInTurn, type Sources } from "./pages.ts";
import { setUpOled, showOled, writeOledRow } from "./ssd1306.ts";

const REFRESH_MS = 1000;
const REFRESHES_A_PAGE = 5;
/** The checklist opens the show, and stays up to this long while something on it is unsettled. */
const MAX_BOOT_PAGES = 6;
/** Against burn-in, the picture moves a pixel a minute through 3 by 8 positions. */
const PAGES_A_SHIFT = 12;
const SHIFTS_RIGHT = 3;
const SHIFTS_DOWN = 8;

function mentions(checklist: Page, state: string): boolean {
  return checklist.lines.some((line) => line.endsWith(state));
}

/** The optional OLED. It keeps no frame buffer, and sends only rows that changed, one a turn. */
export class Display {
  readonly #core: PageCore;
  #sources: Sources;
  readonly #port: I2cPort;
  readonly #notices: Page[] = [];
  /** The rows that the glass is known to hold. */
  #shown: string[] = [];
  #refreshes = 0;
  /** The place in the rotation; -1 during the boot checklist. */
  #turn = -1;
  #isOk = false;
  #isDrawing = false;

  constructor(core: PageCore, sources: Sources) {
    this.#core = core;
    this.#sources = sources;
    this.#port = new I2cPort(core);
    core.timers.every(REFRESH_MS, "display", this.#refresh.bind(this));
    core.timers.after(0, "display", this.#refresh.bind(this));
  }

  /** Whether the display answered when it was last written to. */
  get isOk(): boolean {
    return this.#isOk;
  }

  /** Shows `notice` in place of the usual pages until it is closed. Several notices take turns. */
  pin(notice: Page): Closable {
    const pinned = { ...notice };
    this.#notices.push(pinned);
    return {
      close: () => {
        if (this.#notices.includes(pinned)) this.#notices.splice(this.#notices.indexOf(pinned), 1);
      },
    };
  }

  /** Adds a page to those that take turns. `page` is asked at each drawing. */
  addPage(page: () => Page): void {
    this.#sources = { ...this.#sources, pages: [...(this.#sources.pages ?? []), page] };
  }

  get #pageCount(): number {
    return Math.floor(this.#refreshes / REFRESHES_A_PAGE);
  }

  #refresh(): void {
    if (this.#isDrawing) return;
    const isNewPage = ++this.#refreshes % REFRESHES_A_PAGE === 0;
    if (isNewPage) this.#turnPage();
    // A display that lost power for a moment answers as before but is dark, so each page starts afresh.
    if (isNewPage || !this.#isOk) {
      this.#shown = [];
      this.#isOk = setUpOled(this.#port, this.#isOk);
    }
    if (this.#isOk) this.#draw(layOut(this.#page()));
  }

  #turnPage(): void {
    if (this.#turn < 0 && this.#pageCount < MAX_BOOT_PAGES) {
      const checklist = checklistPage(this.#core, this.#sources);
      if (mentions(checklist, PENDING) || mentions(checklist, FAILED)) return;
    }
    const isPastLast = (turn: number): boolean => !pageInTurn(this.#core, this.#sources, turn);
    if (!isPastLast(++this.#turn)) return;
    // After the last page comes the checklist, but only while something has failed.
    if (isPastLast(this.#turn - 1) || !mentions(checklistPage(this.#core, this.#sources), FAILED))
      this.#turn = 0;
  }

  #page(): Page {
    const notice =
      this.#notices.length > 0 ? this.#notices[this.#pageCount % this.#notices.length] : undefined;
    return (
      notice ?? pageInTurn(this.#core, this.#sources, this.#turn) ?? checklistPage(this.#core, this.#sources)
    );
  }

  /** A row keeps the bus busy for about 12 ms at 100 kHz, so visitors get a turn between rows. */
  #draw(rows: readonly string[]): void {
    this.#isDrawing = false;
    const shift = Math.floor(this.#pageCount / PAGES_A_SHIFT);
    for (let index = 0; index < ROW_COUNT; index++) {
      const row = rows[index] ?? "";
      if (row === this.#shown[index]) continue;
      this.#shown[index] = row;
      this.#isOk = this.#isDrawing = writeOledRow(this.#port, index, row, shift % SHIFTS_RIGHT);
      if (this.#isOk) this.#core.timers.after(0, "display", this.#draw.bind(this, rows));
      return;
    }
    this.#isOk = showOled(this.#port, shift % SHIFTS_DOWN);
  }
}
