import type { UpdateStatus } from "../../../common/admin-api.ts";
import { escapeMarkup } from "../../net/http/responses.ts";
import { problemNote } from "../plain-page/plain-page.ts";
import { RESCUE_PATH } from "../update/outcome-page.ts";
import type { Updater, UpdaterCore } from "../update/updater.ts";
import { logPieces } from "./log-pieces.ts";

const SAFE_MODE =
  "Safe mode. The firmware kept crashing as it started, so the site is off. The log below may say why. " +
  "Install other firmware, replace a file, or restart to try again.";

const FIRMWARE_FORM = `<h2>Firmware</h2><form method="post" action="/_ota" enctype="multipart/form-data">
<label for="image">Image <small>The application's .bin file</small></label>
<input id="image" type="file" name="image" accept=".bin" required>
<label for="sha256">SHA-256 <small>Optional. The image is refused unless it matches.</small></label>
<input id="sha256" name="sha256" autocomplete="off" autocapitalize="none" spellcheck="false">
<button>Install and restart</button></form>`;

const ON_TRIAL = `<h2>Firmware</h2><p>Leave the chip powered until the trial is over.
<a href="${RESCUE_PATH}">Look again</a></p>`;

const ROLL_BACK_FORM =
  '<form method="post" action="/admin/rollback"><button class="quiet">Go back to the firmware before</button></form>';

const FILE_FORM = `<h2>Upload a file</h2><form method="post" action="${RESCUE_PATH}/upload" enctype="multipart/form-data">
<label for="path">Folder <small>/www for the site's pages, / for config.txt</small></label>
<input id="path" name="path" value="/www" required autocapitalize="none" spellcheck="false">
<label for="file">File <small>It replaces any file of the same name.</small></label>
<input id="file" type="file" name="file" required><button>Upload</button></form>`;

const RESTART_FORM = `<form method="post" action="${RESCUE_PATH}/restart"><button class="quiet">Restart</button></form>`;

function row(name: string, value: string): string {
  return `<dt>${name}</dt><dd>${escapeMarkup(value)}</dd>`;
}

function describeCard({ board, storage }: UpdaterCore): string {
  if (!storage.onCard) return "None; files are kept in flash";
  if (storage.available) return "In";
  return board.card.isPresent() ? "In, but not usable; see the log" : "Missing, or not answering";
}

function describeUpdate({ last, trialSecondsLeft }: UpdateStatus): string {
  if (trialSecondsLeft !== null) return `On trial for about ${trialSecondsLeft} s more`;
  if (!last) return "None";
  return last.reason || (last.outcome === "confirmed" ? "Installed and confirmed" : "Installed");
}

/** The page's markup. The log comes last, so that a failing card cannot keep the forms from arriving. */
export function* rescuePieces(updater: Updater): Generator<string, void> {
  const { core } = updater;
  const { system, wifi } = core.board;
  const status = updater.status();
  const network = wifi.status();
  yield status.safeMode
    ? problemNote(SAFE_MODE)
    : '<p>For when <a href="/admin">the panel</a> cannot help.</p>';
  yield `<dl>${row("Firmware", `${status.version} on ${system.model}`)}`;
  yield row("Last update", describeUpdate(status));
  yield row("Running for", `${Math.floor(core.timers.nowMs() / 60_000)} min, after: ${system.resetReason}`);
  yield row("Wi-Fi", network ? `${network.address}, ${network.rssi} dBm` : "Not joined");
  yield row("Card", describeCard(core));
  yield `${row("Free heap", `${Math.floor(system.health().freeHeapBytes / 1024)} KB`)}</dl>`;
  if (status.state === "trial") yield ON_TRIAL;
  else yield* [RESTART_FORM, FIRMWARE_FORM];
  if (status.canRollBack) yield ROLL_BACK_FORM;
  yield FILE_FORM;
  yield "<h2>Error log</h2>";
  yield* logPieces(core);
}
