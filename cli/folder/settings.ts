import type { ConfigChanges } from "../../device/common/config/edit-config.ts";
import { isConfigKey } from "../../device/common/config/parse-config.ts";
import { splitSetting } from "../../device/common/config/syntax.ts";
import { decodeLines } from "../../device/common/config/text-file.ts";

/** What a `config.txt` says, as it is written there. */
export function writtenSettings(bytes: Uint8Array): Record<string, string> {
  const settings = [...decodeLines(bytes)].map(splitSetting).filter((setting) => setting !== undefined);
  return Object.fromEntries(settings);
}

/**
 * What a folder's `config.txt` has to say to a chip that has settings of its own. An empty value resets a
 * setting, except one that the chip needs to be reached. A network and its password go together.
 */
export function settingsToHandOver(configBytes: Uint8Array): ConfigChanges {
  const written = Object.entries(writtenSettings(configBytes)).filter(
    ([key, value]) => isConfigKey(key) && (value !== "" || !/^(wifi|admin|worker|device)_/.test(key)),
  );
  const settings: ConfigChanges = Object.fromEntries(written);
  return settings.wifi_ssid ? { wifi_pass: "", ...settings } : settings;
}
