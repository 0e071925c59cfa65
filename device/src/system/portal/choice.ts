import { encodeUtf8 } from "@chipsite/shared/text";
import { CONFIG_PATH } from "../../../common/card-paths.ts";
import { editConfig } from "../../../common/config/edit-config.ts";
import type { Config } from "../../../common/config/keys.ts";
import { parseConfig } from "../../../common/config/parse-config.ts";
import { isUnusablePassword } from "../../../common/config/password.ts";
import { describeError } from "../../../common/errors.ts";
import { changeFile, removeIfPresent } from "../../base/storage/files.ts";
import type { Board, WifiNetwork } from "../../board.ts";
import { parameter } from "../../net/http/input.ts";
import { readStoredConfig } from "../admin/settings/save-settings.ts";

export const MIN_PASSWORD_LENGTH = 8;
const MAX_SSID_BYTES = 32;
const MAX_WIFI_PASSWORD_BYTES = 63;
const MAX_ADMIN_PASSWORD_BYTES = 64;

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

function wifiProblem({ wifi_ssid, wifi_pass }: Choice): string | undefined {
  if (wifi_ssid === "") return "Choose a network, or type its name.";
  if (encodeUtf8(wifi_ssid).length > MAX_SSID_BYTES)
    return `A network's name has at most ${MAX_SSID_BYTES} bytes.`;
  const { length } = encodeUtf8(wifi_pass);
  const isPassphrase = length >= MIN_PASSWORD_LENGTH && length <= MAX_WIFI_PASSWORD_BYTES;
  if (length === 0 || isPassphrase || /^[\da-f]{64}$/i.test(wifi_pass)) return undefined;
  return `A Wi-Fi password has ${MIN_PASSWORD_LENGTH} to ${MAX_WIFI_PASSWORD_BYTES} characters.`;
}

/** Spares the owner half a minute of trying, and being dropped from the access point. */
export function missingPassword(choice: Choice, networks: readonly WifiNetwork[]): string | undefined {
  const isSecured = networks.some(({ ssid, secured }) => secured && ssid === choice.wifi_ssid);
  return isSecured && choice.wifi_pass === "" ? `“${choice.wifi_ssid}” needs a password.` : undefined;
}

function adminProblem({ admin_pass }: Choice, form: string): string | undefined {
  if (admin_pass === undefined) return undefined;
  if (admin_pass.length < MIN_PASSWORD_LENGTH || encodeUtf8(admin_pass).length > MAX_ADMIN_PASSWORD_BYTES) {
    return `The admin password needs ${MIN_PASSWORD_LENGTH} to ${MAX_ADMIN_PASSWORD_BYTES} characters.`;
  }
  if (isUnusablePassword(admin_pass)) return "That admin password is among the first that anyone would try.";
  return admin_pass === parameter(form, "admin_again") ? undefined : "The two admin passwords differ.";
}

/** Whether `config.txt` would give this text back as it is. */
function isStorable(text: string): boolean {
  const { config, problems } = parseConfig(encodeUtf8(`wifi_pass=${text}`));
  return problems.length === 0 && config.wifi_pass === text && !/[\t\u2028\u2029]/.test(text);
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
    return `The settings could not be saved (${describeError(error)}). Check the card.`;
  }
}

/** Why the choice cannot be used. Once the chip has switched networks, there is nobody left to tell. */
export function choiceProblem(board: Board, choice: Choice, form: string): string | undefined {
  const problem = wifiProblem(choice) ?? adminProblem(choice, form);
  if (problem) return problem;
  if (Object.values(choice).every(isStorable)) return roomProblem(board, choice);
  return "A name or password cannot start or end with a space, be in quotes, or hold control characters.";
}
