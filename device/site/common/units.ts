import { byId, chosen } from "./dom.ts";
import { formatNumber } from "./format.ts";

export type Scale = "C" | "F";

const STORAGE_KEY = "temperature-scale";
const FAHRENHEIT_REGIONS = ["US", "BS", "BZ", "KY", "PR", "PW", "GU", "VI", "AS", "MP", "FM", "MH", "LR"];

function scaleOfLocale(): Scale {
  try {
    return FAHRENHEIT_REGIONS.includes(new Intl.Locale(navigator.language).maximize().region ?? "")
      ? "F"
      : "C";
  } catch {
    // Some browsers report a POSIX locale, which is no language tag.
    return "C";
  }
}

function savedScale(): Scale | undefined {
  try {
    const saved = localStorage.getItem(STORAGE_KEY);
    return saved === "C" || saved === "F" ? saved : undefined;
  } catch {
    return undefined;
  }
}

/** The visitor's last choice, or else that of their locale. */
export function preferredScale(): Scale {
  return savedScale() ?? scaleOfLocale();
}

/** The page's °C/°F switch. */
export class Units {
  readonly #group = byId("scale");

  constructor() {
    const scale = preferredScale();
    for (const input of this.#group.querySelectorAll("input")) input.checked = input.value === scale;
    this.onChange(() => {
      try {
        localStorage.setItem(STORAGE_KEY, this.scale);
      } catch {
        // With storage blocked, the choice lasts as long as the page.
      }
    });
  }

  get scale(): Scale {
    return chosen(this.#group) === "F" ? "F" : "C";
  }

  onChange(listener: () => void): void {
    this.#group.addEventListener("change", listener);
  }
}

/** A temperature goes into the visitor's scale. A value in any other unit stays as it is. */
export function inScale(value: number, unit: string, scale: Scale): [value: number, unit: string] {
  if (unit === "°C" && scale === "F") return [value * 1.8 + 32, "°F"];
  return unit === "°F" && scale === "C" ? [(value - 32) / 1.8, "°C"] : [value, unit];
}

export function formatTemperature(celsius: number, scale: Scale, decimals = 1): string {
  return `${formatNumber(inScale(celsius, "°C", scale)[0], decimals)}\u00a0°${scale}`;
}
