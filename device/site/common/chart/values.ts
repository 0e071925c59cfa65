import { NUMBER } from "../../../common/channels.ts";
import type { LoggedChannel, Records } from "../../../common/history-api.ts";
import { formatDate, formatNumber } from "../format.ts";
import { inScale, type Scale } from "../units.ts";

/** How a channel's values are shown: a temperature in the visitor's scale, a flag as its share of the time. */
export class Values {
  readonly unit: string;
  readonly #channel: LoggedChannel;
  readonly #scale: Scale;

  constructor(channel: LoggedChannel, scale: Scale) {
    this.unit = channel.flag ? "% on" : channel.unit === "°C" ? `°${scale}` : channel.unit;
    this.#channel = channel;
    this.#scale = scale;
  }

  convert(value: number): number {
    const { flag, unit } = this.#channel;
    return flag ? 100 * value : unit === "°C" ? inScale(value, unit, this.#scale)[0] : value;
  }

  number(value: number): string {
    const { decimals, unit } = this.#channel;
    const shown = this.convert(value);
    if (decimals < NUMBER.decimals || unit === "°C") return formatNumber(shown, decimals);
    // Such a channel does not know its precision, so it gets four figures, without zeros at the end.
    const needed = String(Number(shown.toPrecision(4))).split(".")[1]?.length ?? 0;
    return formatNumber(shown, Math.min(needed, decimals + 1));
  }

  withUnit(value: number): string {
    return this.number(value) + (this.unit && `${this.#channel.flag ? "" : "\u00a0"}${this.unit}`);
  }

  /** Empty for a flag, and before the first sample. */
  records({ lowest, highest }: Records): string {
    if (!lowest || !highest || this.#channel.flag) return "";
    const [low, high] = [lowest, highest].map(
      ({ value, at }) => `${this.withUnit(value)} on ${formatDate(at)}`,
    );
    return `Lowest ever ${low}, highest ${high}.`;
  }
}
