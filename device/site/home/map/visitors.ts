import type { Bundled } from "../../common/bundled.ts";
import { countryName, flag, isCountry } from "../../common/countries.ts";
import { byId, element, setText } from "../../common/dom.ts";
import { count, formatNumber } from "../../common/format.ts";
import { notice } from "../../common/panel.ts";

function ranking(visits: Readonly<Record<string, number>>): HTMLElement {
  const rows = Object.entries(visits)
    .sort(([, one], [, other]) => other - one)
    .map(([code, amount]) =>
      element(
        "li",
        {},
        element("span", {}, flag(code), countryName(code)),
        element("span", {}, formatNumber(amount)),
      ),
    );
  if (rows.length === 0) return notice("The first visit will light up its country.");
  return element("ol", { class: "ranking", tabindex: "0", "aria-label": "Visits by country" }, ...rows);
}

/** The map, and the same numbers as a list. */
export async function makeVisitors(data: Bundled): Promise<Element[]> {
  const visits = await data.json<Record<string, number>>("/countries");
  const { drawWorld } = await import("./world.ts");
  const countries = Object.keys(visits).filter(isCountry).length;
  setText(byId("country-count"), countries > 0 ? `${count(countries, "country", "countries")} so far` : "");
  return [drawWorld(visits), ranking(visits)];
}
