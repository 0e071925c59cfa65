import type { Plugin } from "esbuild";
import type { AppBundle } from "../../host/app/bundle-app.ts";

const ANY_APP = /./;
const ROUTES = /\b(get|post)\b/;

/** Modules of `device/src/app/`: what an app's code has if it needs one, and what others import of it. */
const PARTS: Readonly<Record<string, readonly [need: RegExp, ...imported: string[]]>> = {
  runner: [ANY_APP, "AppRunner"],
  "last-run": [ANY_APP, "judgeLastRun"],
  routes: [ANY_APP, "adminAppRoutes", "publicAppRoutes"],
  context: [ROUTES, "AppContext"],
  request: [ROUTES, "AppRequest"],
  paths: [ROUTES, "checkPattern", "fits", "isTaken", "toPrefixPattern"],
  daily: [/\bat\b/, "Daily"],
  fetcher: [/\bfetch\b/, "Fetcher"],
  "guard-kind": [/\bkind\b/, "guardKind"],
  sensor: [/\bsensor\b/, "addSensor"],
  store: [/\bstore\b/, "AppStore"],
};

/** Leaves out of the image each part of `Site` that the app never names, and all of it if there is no app. */
export function dropUnusedParts(app: AppBundle | undefined): Plugin {
  return {
    name: "unused-parts",
    setup: (hooks) =>
      hooks.onLoad({ filter: /device[/\\]src[/\\]app[/\\]/ }, ({ path }) => {
        const [need, ...imported] = PARTS[/([\w-]+)\.[jt]s$/.exec(path)?.[1] ?? ""] ?? [];
        if (!need || need.test(app?.code ?? "")) return undefined;
        return { contents: imported.map((name) => `export class ${name} {}`).join("\n") };
      }),
  };
}
