import type { Plugin } from "esbuild";
import { findApiModule } from "../../host/app/api-module.ts";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import { findBuiltInUses, listUnnamedBuiltIns } from "./built-in-uses.ts";
import { spreadApp } from "./spread-app.ts";

/** The app is a module of its own, which the shrinker never sees. */
export const APP_MODULE = "owners-app";
const HASH_MARK = "chipsite-app:";

/** The source of `APP_MODULE`. */
export function writeAppModule({ code, hash, words }: AppBundle): string {
  // The app's variables are this module's, so they may have any name but ours, or a global's that it does not use.
  const spread = spreadApp(code);
  const codecs = ["Decoder", "Encoder"].filter((name) => !spread.variables.has(`Text${name}`));
  return `${codecs.map((name) => `import Text${name} from "text/${name.toLowerCase()}";`).join("\n")}
const chipsite$hash = "${HASH_MARK}${hash}";
const chipsite$words = ${JSON.stringify(words)};
export { chipsite$hash as markedHash, chipsite$words as words };
${spread.code}
if (!chipsite$hash) [${listUnnamedBuiltIns(code).map((name) => `chipsite$hash.${name}`)}];
`;
}

/** The hash of the app that is built into `image`, if one is. */
export function findAppHash(image: Buffer): string | undefined {
  return new RegExp(`${HASH_MARK}([0-9a-f]+)`).exec(image.toString("latin1"))?.[1];
}

/** Replaces board/owners-app.ts with a module that joins the app to those parts of the API that it imports. */
export function linkApp({ code, imports }: AppBundle): Plugin {
  const { classes, assigned, handedOn } = findBuiltInUses(code);
  const contents = `
    import { markedHash, run, words } from "${APP_MODULE}";
    import { ${imports} } from ${JSON.stringify(findApiModule().source)};
    import { allowOverrides } from "./allow-overrides.ts";
    import { installStringify } from "./stringify.ts";
    import { makeFunctionsWhole } from "./whole-functions.ts";
    makeFunctionsWhole(${JSON.stringify(handedOn)});
    allowOverrides(${JSON.stringify(classes)}, ${JSON.stringify(assigned)});
    installStringify();
    const api = Object.freeze({ ${imports} });
    export const ownersApp = Object.freeze({
      // Not while preloading, or the image would lose the mark.
      get hash() { return markedHash.slice(${HASH_MARK.length}); },
      words,
      setup: (site) => run((name) => api[name], site),
    });`;
  return {
    name: APP_MODULE,
    setup: (hooks) => hooks.onLoad({ filter: /[/\\]board[/\\]owners-app\.ts$/ }, () => ({ contents })),
  };
}
