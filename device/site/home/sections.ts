import { byId, element } from "../common/dom.ts";

/** Puts the sections in the order of `home_sections`, under its headings, and hides those that it leaves out. */
export function arrangeSections(): void {
  const container = byId("sections");
  const { chosen } = container.dataset;
  if (!chosen) return;
  const leftOut = element("div", { hidden: "" }, ...container.children);
  for (const entry of chosen.split(", ")) {
    const [, name, heading] = /^(\w*)(?:: (.*))?/.exec(entry) ?? [];
    const section = leftOut.querySelector(`[data-name="${name}"]`);
    if (!section) continue;
    const title = section.querySelector("h2, span");
    if (heading && title) {
      (title.querySelector("a") ?? title).textContent = heading;
      title.setAttribute("data-own", "");
    }
    container.append(section);
  }
  container.append(leftOut);
  delete container.dataset.chosen;
}
