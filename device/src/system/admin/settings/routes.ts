import type { SettingField, StoredSettings } from "../../../../common/admin-api.ts";
import { CONFIG_KEYS, type Config, SETTINGS } from "../../../../common/config/keys.ts";
import { describeProblem, isConfigKey, parseConfig } from "../../../../common/config/parse-config.ts";
import { HttpError } from "../../../../common/errors.ts";
import { parseTimeZone } from "../../../../common/time/time-zone.ts";
import type { Core } from "../../../base/core.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { json, text } from "../../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../../net/http/router.ts";
import { Form } from "../form.ts";
import { readStoredConfig, saveSettings } from "./save-settings.ts";

type SettingsCore = Pick<Core, "board" | "config" | "time">;

function show(core: SettingsCore): Response {
  const { config, problems } = parseConfig(readStoredConfig(core.board), core.board.spec);
  const shown = CONFIG_KEYS.filter((key) => !SETTINGS[key].isSecret);
  return json({
    values: Object.fromEntries(shown.map((key) => [key, config[key]])),
    secrets_set: CONFIG_KEYS.filter((key) => SETTINGS[key].isSecret && config[key] !== ""),
    problems: problems.map(describeProblem),
    restart_needed: CONFIG_KEYS.some((key) => config[key] !== core.config[key]),
    utc_offset_seconds: parseTimeZone(config.timezone).offsetSecondsAt(core.time.unixMs()),
  } satisfies StoredSettings);
}

/** What the panel makes its form of. */
function listFields(): Response {
  return json(
    CONFIG_KEYS.map((key): SettingField => {
      const { group, label, hint, syntax } = SETTINGS[key];
      return { key, group, label, hint, syntax };
    }),
  );
}

async function save(core: SettingsCore, request: Request): Promise<Response> {
  const form = await Form.read(request);
  const changes: Partial<Record<keyof Config, string>> = {};
  for (const name of form.names) {
    if (!isConfigKey(name)) throw new HttpError(400, `There is no setting "${name.slice(0, 32)}".`);
    changes[name] = form.get(name) ?? "";
  }
  const mistakes = saveSettings(core.board, changes);
  return mistakes.length > 0 ? text(400, mistakes.join("\n")) : show(core);
}

const TABLE = routeTable<SettingsCore>([
  { method: "GET", path: "/admin/settings", handle: show },
  { method: "GET", path: "/admin/settings/fields", handle: listFields },
  { method: "POST", path: "/admin/settings", handle: save },
]);

/** `config.txt` as a form. */
export function settingsRoutes(core: SettingsCore): Routes {
  return bindRoutes(TABLE, core);
}
