import { airReadings } from "#shared/helloesp-names";
import type { LoggedChannel } from "../../../common/history-api.ts";
import { chosen, element, fill } from "../dom.ts";
import type { FetchOnce } from "../fetch-once.ts";
import type { Live } from "../live.ts";

export async function publicChannels(files: FetchOnce): Promise<LoggedChannel[]> {
  return (await files.json<LoggedChannel[]>("/api/history")).filter((channel) => channel.public);
}

/** The ids of the built-in channels that have no sensor. They are logged all the same. */
export function unfitted({ stats }: Live): string[] {
  return stats ? airReadings(stats).flatMap((reading) => (reading.isFitted ? [] : reading.id)) : [];
}

/** For when a sensor is fitted, or the first stats show that one is not. */
export function onFittingChange(live: Live, listener: () => void): void {
  let known = unfitted(live).join();
  live.on("stats", () => {
    if (known !== unfitted(live).join()) listener();
    known = unfitted(live).join();
  });
}

/** Offers `channels` in `group`, and gives the one that is chosen. */
export function pickChannel(
  group: HTMLElement,
  channels: readonly LoggedChannel[],
): LoggedChannel | undefined {
  const channel = channels.find(({ id }) => id === chosen(group)) ?? channels[0];
  group.hidden = !channel;
  const shown = [...group.querySelectorAll("input")].map((input) => input.value);
  if (shown.join() !== channels.map(({ id }) => id).join()) {
    const labels = channels.map(({ id, name }) => {
      const input = element("input", { type: "radio", name: group.id, value: id });
      input.checked = id === channel?.id;
      return element("label", {}, input, name);
    });
    fill(group, ...labels);
  }
  return channel;
}
