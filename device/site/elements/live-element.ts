import { element, setText } from "../common/dom.ts";
import { type Live, sharedLive } from "../common/live.ts";
import { preferredScale, type Scale } from "../common/units.ts";
import css from "./elements.css";

/** Adopted rather than written into the page, which a strict content security policy would refuse. */
const styles = new CSSStyleSheet();
styles.replaceSync(css);

const onPage = new Set<LiveElement>();
let live: Live | undefined;

/** A page that has no element opens no connection. */
function connect(): Live {
  if (live) return live;
  live = sharedLive([]);
  for (const news of ["stats", "things", "connection"] as const) {
    live.on(news, () => {
      for (const each of onPage) each.update();
    });
  }
  return live;
}

/** Its content is in a shadow root, where neither the page's styles nor its framework disturb it. */
export abstract class LiveElement extends HTMLElement {
  protected readonly live = connect();
  protected readonly root = this.attachShadow({ mode: "open" });
  /** Says that the chip is away, and is empty otherwise. */
  protected readonly away = element("small", { class: "away", part: "away" });

  constructor() {
    super();
    this.root.adoptedStyleSheets = [styles];
  }

  protected get scale(): Scale {
    const named = this.getAttribute("scale")?.toUpperCase().at(-1);
    return named === "C" || named === "F" ? named : preferredScale();
  }

  protected attribute(name: string, otherwise: string): string {
    return this.getAttribute(name)?.trim() || otherwise;
  }

  connectedCallback(): void {
    onPage.add(this);
    this.update();
  }

  disconnectedCallback(): void {
    onPage.delete(this);
  }

  attributeChangedCallback(): void {
    if (onPage.has(this)) this.update();
  }

  update(): void {
    this.dataset.connection = this.live.connection;
    setText(this.away, this.live.isDown ? this.attribute("away", "chip offline") : "");
    this.show();
  }

  /** Called at every piece of news, so it must be cheap when nothing has changed. */
  protected abstract show(): void;
}
