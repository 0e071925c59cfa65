import type { Config } from "../../../common/config/keys.ts";
import { MIN_PASSWORD_LENGTH } from "../../../common/config/password.ts";
import type { WifiNetwork } from "../../board.ts";
import { escapeMarkup } from "../../net/http/responses.ts";
import { problemNote } from "../plain-page/plain-page.ts";
import { isFirstBoot } from "./choice.ts";

export const SETUP_PATH = "/setup";
const STRONG_DBM = -60;
const FAIR_DBM = -75;
const AS_TYPED = 'autocapitalize="none" autocorrect="off" spellcheck="false"';

/** What the form shows. Passwords are never among it. */
export interface FormState {
  readonly networks: readonly WifiNetwork[];
  readonly ssid: string;
  readonly problem: string;
}

function networkChoice({ ssid, rssi, secured }: WifiNetwork, isChosen: boolean): string {
  const name = escapeMarkup(ssid);
  const strength = rssi >= STRONG_DBM ? "strong" : rssi >= FAIR_DBM ? "fair" : "weak";
  return (
    `<label class="choice"><input type="radio" name="ssid" value="${name}"${isChosen ? " checked" : ""}>` +
    `<bdi>${name}</bdi><small>${secured ? "" : "open, "}${strength}</small></label>`
  );
}

function adminFields({ admin_user }: Config): string {
  const rules = `type="password" autocomplete="new-password" minlength="${MIN_PASSWORD_LENGTH}" maxlength="64" required`;
  return `<h2>The admin panel</h2><label for="admin_pass">Admin password
<small>At least ${MIN_PASSWORD_LENGTH} characters. You will sign in as ${escapeMarkup(admin_user)}.</small></label>
<input id="admin_pass" name="admin_pass" ${rules}>
<label for="admin_again">The same again</label><input id="admin_again" name="admin_again" ${rules}>`;
}

export function* formPieces(config: Config, { networks, ssid, problem }: FormState): Generator<string, void> {
  yield problem ? problemNote(problem) : "<p>Choose the network that this chip will live on.</p>";
  yield `<form method="post" action="${SETUP_PATH}"><fieldset><legend>Network <small>The chip sees 2.4 GHz networks only.</small></legend>`;
  for (const network of networks) yield networkChoice(network, network.ssid === ssid);
  if (networks.length === 0) yield "<p>No network was found.</p>";
  yield `</fieldset><a href="${SETUP_PATH}?scan">Scan again</a>`;
  // Not filled in with the last name tried: it would silently win over the next one picked from the list.
  yield `<label for="other">Or type a name <small>For a hidden network</small></label>
<input id="other" name="other" maxlength="32" autocomplete="off" ${AS_TYPED}>
<label for="password">Wi-Fi password <small>Leave it empty for an open network.</small></label>
<input id="password" name="password" type="password" maxlength="64" autocomplete="off">`;
  if (isFirstBoot(config)) yield adminFields(config);
  yield "<button>Join</button></form>";
}

/** It does not reload by itself: after a success that would replace these directions with an error. */
export function* joiningPieces({ hostname }: Config, ssid: string, ownSsid: string): Generator<string, void> {
  const name = `<strong><bdi>${escapeMarkup(ssid)}</bdi></strong>`;
  yield `<p>The chip is trying ${name}. That takes up to half a minute.</p>`;
  yield `<h2>If ${ownSsid} disappears</h2><p>It worked. Join ${name} yourself and open
<a href="http://${hostname}.local/admin">${hostname}.local/admin</a>, or the address on the chip's display.</p>`;
  yield `<h2>If it stays</h2><p>Nothing has been changed. Get back on ${ownSsid} if you were dropped.</p>
<form action="${SETUP_PATH}"><button class="quiet">See what went wrong</button></form>`;
}
