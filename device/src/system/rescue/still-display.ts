import type { Core } from "../../base/core.ts";
import { I2cPort } from "../../base/i2c/i2c-port.ts";
import type { Closable } from "../../board.ts";
import { layOut, type Page } from "../../outputs/display/layout.ts";
import { setUpOled, showOled, writeOledRow } from "../../outputs/display/ssd1306.ts";

/** The OLED in safe mode: one page, drawn when it changes, with nothing running in between. */
export class StillDisplay {
  readonly #port: I2cPort;
  readonly #usualPage: () => Page;
  #notice: Page | undefined;

  constructor(core: Pick<Core, "board" | "config">, usualPage: () => Page) {
    this.#port = new I2cPort(core);
    this.#usualPage = usualPage;
  }

  pin(notice: Page): Closable {
    this.#notice = notice;
    this.draw();
    return {
      close: () => {
        this.#notice = undefined;
        this.draw();
      },
    };
  }

  draw(): void {
    const port = this.#port;
    const rows = layOut(this.#notice ?? this.#usualPage());
    if (setUpOled(port, false) && rows.every((row, index) => writeOledRow(port, index, row, 0)))
      showOled(port, 0);
  }
}
