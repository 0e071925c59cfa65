import { type Config, DEFAULT_CONFIG } from "../../../../common/config/keys.ts";
import { describeProblem, isConfigKey, parseConfig } from "../../../../common/config/parse-config.ts";
import { SECRET_KEYS } from "../../../../common/config/values.ts";
import { HttpError } from "../../../../common/errors.ts";
import type { Core } from "../../../base/core.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { json, text } from "../../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../../net/http/router.ts";
import { Form } from "../form.ts";
import { readStoredConfig, saveSettings } from "./save-settings.ts";

type SettingsCore = Pick<Core, "board" | "config">;

function show(core: SettingsCore): Response {
  const { config, problems } = parseConfig(readStoredConfig(core.board));
  const keys = Object.keys(DEFAULT_CONFIG) as (keyof Config)[];
  const values: Partial<Record<keyof Config, unknown>> = {};
  for (const key of keys) if (!SECRET_KEYS.includes(key)) values[key] = config[key];
  return json({
    values,
    secrets_set: keys.filter((key) => SECRET_KEYS.includes(key) && config[key] !== ""),
    problems: problems.map(describeProblem),
    restart_needed: keys.some((key) => config[key] !== core.config[key]),
  });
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
  { method: "POST", path: "/admin/settings", handle: save },
]);

/** `config.txt` as a form. */
export function settingsRoutes(core: SettingsCore): Routes {
  return bindRoutes(TABLE, core);
}
