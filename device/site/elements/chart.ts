import { type Series, VISITS_ID } from "../../common/history-api.ts";
import { Refusal } from "../common/api.ts";
import { historyUrl, RANGES, rangeNamed } from "../common/chart/ranges.ts";
import { element } from "../common/dom.ts";
import { FetchOnce } from "../common/fetch-once.ts";
import { notice, Panel } from "../common/panel.ts";
import { LiveElement } from "./live-element.ts";

/** The chip adds a point this often. */
const LIFETIME_MS = RANGES.day.stepSeconds * 1000;

/** `<chip-chart thing="humidity" range="week">`. It fetches only what is in view. */
export class ChartElement extends LiveElement {
  static readonly observedAttributes = ["thing", "range", "scale"];
  readonly #box = element("div", { class: "block drawing" });
  readonly #logs = new FetchOnce();
  readonly #panel = new Panel(this.#box, this.live, () => this.#draw());
  /** The attributes and the time of the latest load. */
  #loaded = "";
  #loadedAt = 0;
  #isInView = false;

  constructor() {
    super();
    this.root.append(this.#box, this.away);
    new IntersectionObserver((entries) => {
      this.#isInView = entries.at(-1)?.isIntersecting ?? false;
      this.show();
    }).observe(this);
    // A canvas does not follow the page's colours by itself. The box's transition tells when they change.
    this.#box.addEventListener("transitionend", () => this.#loaded && this.#panel.load(true));
  }

  protected show(): void {
    const wanted = ChartElement.observedAttributes.map((name) => this.getAttribute(name)).join();
    const isOld = Date.now() - this.#loadedAt >= LIFETIME_MS && !this.live.isDown;
    if (!this.#isInView || (wanted === this.#loaded && !isOld)) return;
    this.#logs.forget();
    void this.#panel.load(wanted === this.#loaded);
    this.#loaded = wanted;
    this.#loadedAt = Date.now();
  }

  async #draw(): Promise<HTMLElement> {
    const id = this.attribute("thing", "temperature");
    const range = rangeNamed(this.attribute("range", "").toLowerCase());
    const url = historyUrl(id === "visits" ? VISITS_ID : id, `range=${range.name}`);
    try {
      const series = await this.#logs.json<Series>(url);
      const { chart } = await import("../common/chart/chart.ts");
      return chart(series, range, this.scale);
    } catch (error) {
      if (error instanceof Refusal && error.status === 404)
        return notice(`No public thing “${id}” is logged.`);
      throw error;
    }
  }
}
