import { isBuiltin } from "node:module";
import type { Plugin } from "esbuild";

/** The parameters of the function that an app's bundle is the body of. */
export const API = "chipsite$api";
export const SITE = "chipsite$site";

export const CONSOLE_MODULE = "chipsite:console";
const API_MODULE = "chipsite/app";
const OWN_TYPESCRIPT = /^(?!.*node_modules).*\.m?ts$/;
const CONSOLE = `
  const log = (...values) => ${SITE}.log(...values);
  export const console = { log, info: log, warn: log, error: log, debug: log };`;

/**
 * Stands in for what the firmware hands to an app, so that no second copy of it is bundled, and refuses Node's
 * modules and its `require`. Each of `apiNames` that the app uses leaves a call such as `chipsite$api("html")` in the bundle.
 */
export function providedModules(apiNames: readonly string[]): Plugin {
  const api = apiNames.map((name) => `export const ${name} = /* @__PURE__ */ ${API}("${name}");`).join("\n");
  const namespace = "provided";
  const resolvedOnce = Symbol();
  return {
    name: "chipsite",
    setup(hooks) {
      hooks.onResolve({ filter: /./ }, ({ kind, importer, path }) => {
        if (kind !== "require-call" || !OWN_TYPESCRIPT.test(importer) || isBuiltin(path)) return undefined;
        const text = `Import "${path}" at the top of the file. Loading it in a call can overflow the chip's stack.`;
        return { errors: [{ text }] };
      });
      hooks.onResolve({ filter: /^[^./]/ }, async ({ path, pluginData, ...where }) => {
        if (path === API_MODULE || path === CONSOLE_MODULE) return { path, namespace };
        if (!isBuiltin(path) || pluginData === resolvedOnce) return undefined;
        // npm has plain packages under some of these names, and a package's `browser` field may drop one.
        const { kind, importer, resolveDir } = where;
        const found = await hooks.resolve(path, { kind, importer, resolveDir, pluginData: resolvedOnce });
        if (found.errors.length === 0) return undefined;
        return { errors: [{ text: `${path} is a part of Node, which the chip does not run.` }] };
      });
      hooks.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: path === API_MODULE ? api : CONSOLE,
      }));
    },
  };
}
