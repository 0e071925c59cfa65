import { isCancel, password, text } from "@clack/prompts";
import { checkChanges } from "../../device/common/config/check-changes.ts";
import type { ConfigChanges } from "../../device/common/config/edit-config.ts";
import type { Config } from "../../device/common/config/keys.ts";
import { fromTyped, splitCoordinates } from "./settings.ts";

interface Question {
  /** It is asked while this setting is unknown. */
  readonly key: keyof Config;
  readonly message: string;
  readonly placeholder?: string;
  read?(answer: string): ConfigChanges;
}

const QUESTIONS: readonly Question[] = [
  { key: "site_title", message: "What is the site called?" },
  { key: "wifi_ssid", message: "Which Wi-Fi network? It must be 2.4 GHz.", placeholder: "Enter to skip" },
  { key: "wifi_pass", message: "Its password? Leave it empty for an open network." },
  {
    key: "location",
    message: "Where is the chip? Visitors see this.",
    placeholder: "A town, or Enter to skip",
  },
  {
    key: "latitude",
    message: "Latitude and longitude, for the weather? They are not published.",
    placeholder: "Such as 52.52, 13.40, or Enter to skip",
    read: splitCoordinates,
  },
];

/** Asks for what `known` lacks. Undefined if the user gives up. */
export async function askForSettings(
  known: ConfigChanges,
  title: string,
): Promise<ConfigChanges | undefined> {
  let answers: ConfigChanges = {};
  for (const { key, message, placeholder, read } of QUESTIONS) {
    if (known[key] || (key === "wifi_pass" && !known.wifi_ssid && !answers.wifi_ssid)) continue;
    const toSettings = (answer = ""): ConfigChanges => fromTyped(read?.(answer) ?? { [key]: answer });
    const validate = (answer?: string): string | undefined => checkChanges(toSettings(answer))[0];
    const defaultValue = key === "site_title" ? title : "";
    const answer = await (key === "wifi_pass"
      ? password({ message, validate })
      : text({ message, validate, defaultValue, placeholder: placeholder ?? defaultValue }));
    if (isCancel(answer)) return undefined;
    answers = { ...answers, ...toSettings(answer) };
  }
  return answers;
}
