import { setTimeout as sleep } from "node:timers/promises";
import type { ConfigChanges } from "../../device/common/config/edit-config.ts";
import { isConfigKey, parseConfig } from "../../device/common/config/parse-config.ts";
import { splitSetting } from "../../device/common/config/syntax.ts";
import { decodeLines } from "../../device/common/config/text-file.ts";
import { ImprovClient, ImprovError } from "../../device/common/improv/client.ts";
import { Failure } from "../core/errors.ts";
import type { Line } from "./line.ts";

/** Only what the file sets, so that an empty line in it undoes nothing on the chip. */
function listSettings(configBytes: Uint8Array): ConfigChanges {
  const settings = [...decodeLines(configBytes)].map((line) => splitSetting(line) ?? ["", ""]);
  return Object.fromEntries(settings.filter(([key, text]) => isConfigKey(key) && text !== ""));
}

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
    await client.save({ ...listSettings(configBytes), ...(wifi_ssid && { wifi_pass }) });
    const address = wifi_ssid ? await client.join(wifi_ssid, wifi_pass) : undefined;
    if (!address) await client.restart();
    return address;
  } catch (error) {
    throw error instanceof ImprovError ? new Failure(`The firmware is written. ${error.message}`) : error;
  } finally {
    done.abort();
  }
}
