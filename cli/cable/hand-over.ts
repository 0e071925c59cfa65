import { setTimeout as sleep } from "node:timers/promises";
import { parseConfig } from "../../device/common/config/parse-config.ts";
import { ImprovClient } from "../../device/common/improv/client.ts";
import { settingsToHandOver } from "../folder/settings.ts";
import type { Line } from "./line.ts";

async function forward(line: Line, client: ImprovClient): Promise<void> {
  for (let bytes = await line.read(); bytes; bytes = await line.read()) client.receive(bytes);
}

/** Gives a chip that has just started a folder's settings. Returns its address if it got on their network. */
export async function handOverSettings(line: Line, configBytes: Uint8Array): Promise<string | undefined> {
  const done = new AbortController();
  const pause = (delayMs: number) => sleep(delayMs, undefined, { signal: done.signal }).catch(() => {});
  const client = new ImprovClient({ write: (bytes) => line.write(bytes), pause });
  void forward(line, client);
  const { wifi_ssid, wifi_pass } = parseConfig(configBytes).config;
  try {
    await client.greet();
    // Saved first, since the board may be set up far from the network that it will live on.
    await client.save(settingsToHandOver(configBytes));
    const address = wifi_ssid ? await client.join(wifi_ssid, wifi_pass) : undefined;
    if (!address) await client.restart();
    return address;
  } finally {
    done.abort();
  }
}
