import { transform } from "esbuild";
import { minify } from "terser";
import { lowerPrivateNames } from "./private-names.ts";
import { liftTopLevel } from "./top-level.ts";

/** A class with fields has a hidden function that defines them. Assigning them in the constructor needs none. */
async function assignFields(source: string): Promise<string> {
  const compilerOptions = { useDefineForClassFields: false, verbatimModuleSyntax: true };
  const { code } = await transform(source, {
    loader: "ts",
    target: "es2022",
    tsconfigRaw: { compilerOptions },
  });
  return code;
}

/** Globals that XS or the SDK has, and Node has not. */
const SDK_GLOBALS = ["abort", "device", "harden", "lockdown", "native", "petrify", "screen", "trace"];

/** Each name in the image takes 26 bytes however short, so variables take names that properties already pay for. */
function borrowNames(source: string, neighbour: string): { get(index: number): string } {
  const properties = new Set(source.match(/(?<=[\w)\]?]\.)[a-z]\w+|(?<=^ +)[a-z]\w+(?=[:(])/gm));
  const taken = new Set([...SDK_GLOBALS, ...(neighbour.match(/[\w$]+/g) ?? [])]);
  const names = [...properties].filter((name) => !(name in globalThis) && !taken.has(name));
  const invent = (name: string): string => (taken.has(name) ? invent(`_${name}`) : name);
  return { get: (index) => names[index] ?? invent(`_${index.toString(36)}`) };
}

/**
 * Rewrites a bundle so that it takes fewer slots, names and bytes once XS has preloaded it into flash. Its top-level
 * names become globals, so it takes none that `neighbour`, other code in the image, so much as mentions.
 */
export async function shrink(bundle: string, keepsNames = false, neighbour = ""): Promise<string> {
  const source = await assignFields(lowerPrivateNames(bundle, keepsNames));
  const { code = "" } = await minify(source, {
    module: true,
    ecma: 2020,
    mangle: keepsNames ? false : { nth_identifier: borrowNames(source, neighbour) },
    // A function or class that is moved to its only use is made on the heap each time, not once in flash.
    compress: { passes: 2, inline: false, reduce_funcs: false, booleans: false },
  });
  return liftTopLevel(code);
}
