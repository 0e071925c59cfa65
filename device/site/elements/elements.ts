import { ChartElement } from "./chart.ts";
import { GuestbookElement } from "./guestbook.ts";
import { ReadingElement, VisitsElement } from "./reading.ts";

customElements.define("chip-reading", ReadingElement);
customElements.define("chip-visits", VisitsElement);
customElements.define("chip-chart", ChartElement);
customElements.define("chip-guestbook", GuestbookElement);
