import type { Plugin } from "esbuild";
import { findApiModule } from "../../host/app/api-module.ts";
import type { AppBundle } from "../../host/app/bundle-app.ts";

/** The app is a module of its own, which the shrinker never sees. */
export const APP_MODULE = "owners-app";
const HASH_MARK = "chipsite-app:";

const KEPT_CLASSES = [Array, Date, Map, Number, Object, Promise, Set, String, Uint8Array];
const BUILT_IN_NAMES = new Set(
  [Math, ...KEPT_CLASSES, ...KEPT_CLASSES.map(({ prototype }) => prototype)].flatMap(
    Object.getOwnPropertyNames,
  ),
);

/** The linker strips each built-in that no code names. These are the ones that `code` may reach without doing so. */
function listUnnamedBuiltIns(code: string): string[] {
  const strings: string[] = code.match(/(?<=")\w+(?=")/g) ?? [];
  const names = strings.filter((text) => BUILT_IN_NAMES.has(text));
  if (/\bDate\b/.test(code)) {
    names.push("toJSON", "toISOString");
    // Date libraries put names together, as in `date["get" + unit]()`.
    if (strings.some((text) => /^[gs]et(UTC)?$/.test(text)))
      names.push(...Object.getOwnPropertyNames(Date.prototype).filter((name) => /^[gs]et/.test(name)));
  }
  if (/\bPromise\.any\b/.test(code)) names.push("AggregateError");
  return [...new Set(names)];
}

/** The source of `APP_MODULE`. */
export function writeAppModule({ code, hash, words }: AppBundle): string {
  return `import TextDecoder from "text/decoder";
import TextEncoder from "text/encoder";
export const hash = "${HASH_MARK}${hash}".slice(${HASH_MARK.length});
export const words = ${JSON.stringify(words)};
export const run = ${code};
if (!hash) [${listUnnamedBuiltIns(code).map((name) => `hash.${name}`)}];
`;
}

/** The hash of the app that is built into `image`, if one is. */
export function findAppHash(image: Buffer): string | undefined {
  return new RegExp(`${HASH_MARK}([0-9a-f]+)`).exec(image.toString("latin1"))?.[1];
}

/** Replaces board/owners-app.ts with a module that joins the app to those parts of the API that it imports. */
export function linkApp({ imports }: AppBundle): Plugin {
  const contents = `
    import { hash, run, words } from "${APP_MODULE}";
    import { ${imports} } from ${JSON.stringify(findApiModule().source)};
    import { allowOverrides } from "./allow-overrides.ts";
    import { installStringify } from "./stringify.ts";
    allowOverrides();
    installStringify();
    const api = Object.freeze({ ${imports} });
    export const ownersApp = Object.freeze({ hash, words, setup: (site) => run((name) => api[name], site) });`;
  return {
    name: APP_MODULE,
    setup: (hooks) => hooks.onLoad({ filter: /[/\\]board[/\\]owners-app\.ts$/ }, () => ({ contents })),
  };
}
