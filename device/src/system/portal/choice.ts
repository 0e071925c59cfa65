import { CONFIG_PATH } from "../../../common/card-paths.ts";
import { checkChanges } from "../../../common/config/check-changes.ts";
import { editConfig } from "../../../common/config/edit-config.ts";
import { type Config, SETTINGS } from "../../../common/config/keys.ts";
import { isUnusablePassword } from "../../../common/config/password.ts";
import { bareText } from "../../../common/config/syntax.ts";
import { describeError } from "../../../common/errors.ts";
import { changeFile, removeIfPresent } from "../../base/storage/files.ts";
import type { Board, WifiNetwork } from "../../board.ts";
import { parameter } from "../../net/http/input.ts";
import { readStoredConfig } from "../admin/settings/save-settings.ts";

/** What the form asks to put in `config.txt`. */
export interface Choice {
  readonly wifi_ssid: string;
  readonly wifi_pass: string;
  readonly admin_pass?: string;
}

/** Later the portal changes only Wi-Fi, so that a router that is away hands nobody the panel. */
export function isFirstBoot(config: Config): boolean {
  return config.wifi_ssid === "" && isUnusablePassword(config.admin_pass);
}

/** A typed name wins over one picked from the list, which cannot be unpicked. */
export function readChoice(form: string, config: Config): Choice {
  const wifi = {
    wifi_ssid: parameter(form, "other")?.trim() || (parameter(form, "ssid") ?? ""),
    wifi_pass: parameter(form, "password") ?? "",
  };
  return isFirstBoot(config) ? { ...wifi, admin_pass: parameter(form, "admin_pass") ?? "" } : wifi;
}

/** Spares the owner half a minute of trying, and being dropped from the access point. */
export function missingPassword(choice: Choice, networks: readonly WifiNetwork[]): string | undefined {
  const isSecured = networks.some(({ ssid, secured }) => secured && ssid === choice.wifi_ssid);
  return isSecured && choice.wifi_pass === "" ? `“${choice.wifi_ssid}” needs a password.` : undefined;
}

/** A name that looks right may differ from the router's in a space, its case, quotes or a comment. */
export function lookalikeHint(ssid: string, networks: readonly WifiNetwork[]): string {
  const bare = (name: string): string => bareText(name.trim(), undefined).trim().toLowerCase();
  const alike = networks
    .filter((network) => bare(network.ssid) === bare(ssid))
    .map((network) => network.ssid);
  if (alike.length === 0 || alike.includes(ssid)) return "";
  return ` Spaces, capitals, quotes and # all count: choose “${alike[0]}” below.`;
}

function roomProblem(board: Board, choice: Choice): string | undefined {
  const volume = board.card.isPresent() ? board.card : board.flash;
  const path = `${CONFIG_PATH}.tmp`;
  try {
    const { length } = editConfig(readStoredConfig(board), choice);
    changeFile(volume, path, (file) => file.write(new Uint8Array(length), 0));
    removeIfPresent(volume, path);
    return undefined;
  } catch (error) {
    return `The settings could not be saved. ${describeError(error)}`;
  }
}

/** Why the choice cannot be used. Once the chip has switched networks, there is nobody left to tell. */
export function choiceProblem(board: Board, choice: Choice, form: string): string | undefined {
  if (choice.wifi_ssid === "") return "Choose a network, or type its name.";
  const [mistake] = checkChanges(choice, readStoredConfig(board), board.spec);
  // The form shows labels, and no keys.
  if (mistake) return `${mistake.replace(/^\w+/, (key) => SETTINGS[key as keyof Config].label)}.`;
  const isRepeated = choice.admin_pass === undefined || choice.admin_pass === parameter(form, "admin_again");
  return isRepeated ? roomProblem(board, choice) : "The two admin passwords differ.";
}
