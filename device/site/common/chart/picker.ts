import type { LoggedChannel } from "../../../common/history-api.ts";
import { chosen, element, fill } from "../dom.ts";
import type { FetchOnce } from "../fetch-once.ts";

export async function publicChannels(files: FetchOnce): Promise<LoggedChannel[]> {
  return (await files.json<LoggedChannel[]>("/api/history")).filter((channel) => channel.public);
}

/** Fills `group` with the public logged channels, the first time, and gives the one that is chosen. */
export async function pickChannel(group: HTMLElement, files: FetchOnce): Promise<LoggedChannel> {
  const channels = await publicChannels(files);
  const channel = channels.find(({ id }) => id === chosen(group)) ?? channels[0];
  if (!channel) throw new Error("The chip logs nothing.");
  const shown = [...group.querySelectorAll("input")].map((input) => input.value);
  if (shown.join() !== channels.map(({ id }) => id).join()) {
    const labels = channels.map(({ id, name }) => {
      const input = element("input", { type: "radio", name: group.id, value: id });
      input.checked = id === channel.id;
      return element("label", {}, input, name);
    });
    fill(group, ...labels);
  }
  return channel;
}
