import { type AirReading, airReadings } from "#shared/helloesp-names";
import type { ThingState } from "#shared/stats";
import { getJson, Refusal } from "../common/api.ts";
import { element, setText } from "../common/dom.ts";
import { ABSENT, formatNumber, formatSpan } from "../common/format.ts";
import { inScale, type Scale } from "../common/units.ts";
import { describeThing } from "../home/things.ts";
import { LiveElement } from "./live-element.ts";

const ASK_INTERVAL_MS = 30_000;

interface Asked {
  readonly at: number;
  /** Null if there is no such thing. */
  readonly answer: Promise<ThingState | null | undefined>;
}

const asked = new Map<string, Asked>();

/** For what the stats do not carry, such as the free heap. Elements that show the same share one request. */
function askFor(id: string): Asked["answer"] {
  let last = asked.get(id);
  if (!last || Date.now() - last.at >= ASK_INTERVAL_MS) {
    const answer = getJson<ThingState>(`/api/things/${encodeURIComponent(id)}`).catch((error: unknown) =>
      error instanceof Refusal && error.status === 404 ? null : undefined,
    );
    last = { at: Date.now(), answer };
    asked.set(id, last);
  }
  return last.answer;
}

function describeReading({ value, unit, decimals }: AirReading, scale: Scale): string {
  if (value === null) return ABSENT;
  const [shown, shownUnit] = inScale(value, unit, scale);
  return `${formatNumber(shown, decimals)}\u00a0${shownUnit}`;
}

/** A value within a sentence. Until it is known, the element's own content stands for it. */
abstract class InlineValue extends LiveElement {
  readonly #value = element("span", { class: "value", part: "value" }, element("slot", {}, ABSENT));

  constructor() {
    super();
    this.root.append(this.#value, this.away);
  }

  protected showText(text: string): void {
    this.#value.firstElementChild?.remove();
    setText(this.#value, text);
  }
}

/** `<chip-reading thing="temperature">`. */
export class ReadingElement extends InlineValue {
  static readonly observedAttributes = ["thing", "scale"];

  protected show(): void {
    const { stats, isDown } = this.live;
    if (!stats) return;
    const id = this.attribute("thing", "temperature");
    const thing = stats.things?.find((each) => each.id === id);
    const reading = airReadings(stats).find((each) => each.id === id);
    if (thing) this.showText(describeThing(thing, this.scale));
    else if (reading) this.showText(describeReading(reading, this.scale));
    else if (id === "uptime") this.showText(formatSpan(stats.uptime_seconds));
    else if (!isDown) void this.#showAsked(id);
  }

  async #showAsked(id: string): Promise<void> {
    const state = await askFor(id);
    if (id !== this.attribute("thing", "")) return;
    if (state === null) this.showText(`(no public thing “${id}”)`);
    else this.showText(state ? describeThing(state, this.scale) : ABSENT);
  }
}

/** `<chip-visits>`, or `<chip-visits today>`. */
export class VisitsElement extends InlineValue {
  static readonly observedAttributes = ["today"];

  protected show(): void {
    const { stats } = this.live;
    if (stats)
      this.showText(formatNumber(this.hasAttribute("today") ? stats.daily_visitors : stats.visitors));
  }
}
