type Replacer = ((this: unknown, key: string, value: unknown) => unknown) | readonly unknown[] | null;

// By way of a variable, since the bundler points `JSON.stringify` at the function below.
const json = JSON;
const writeJson = json.stringify as (value: unknown, replacer?: Replacer, space?: string | number) => string;

/**
 * Writes JSON as the source means it. XS marks each object that it is writing out, and so refuses one that is
 * preloaded in flash. And the firmware's private fields are plain properties here: see tools/shrink/private-names.ts.
 */
export function stringify(value: unknown, replacer?: Replacer, space?: string | number): string {
  try {
    const text: string | undefined = writeJson(value, replacer, space);
    if (!text?.includes('"ǂ')) return text;
  } catch (error) {
    // Private fields can also lead round in a circle.
    if (!(error instanceof TypeError)) throw error;
  }
  return writeJson(value, publicCopier(replacer), space);
}

function publicCopier(replacer: Replacer | undefined): Replacer {
  // XS sees only the copies, so it would follow a circle until the stack ran out.
  const originals: unknown[] = [];
  const copies: unknown[] = [];
  return function (key, given) {
    if (key[0] === "ǂ" && /^ǂ\d*_/.test(key)) return undefined;
    const depth = copies.indexOf(this) + 1;
    if (Array.isArray(replacer) && depth > 0 && !Array.isArray(this) && !replacer.includes(key)) return;
    const value = typeof replacer === "function" ? replacer.call(this, key, given) : given;
    if (typeof value !== "object" || value === null) return value;
    originals.length = copies.length = depth;
    if (originals.includes(value)) throw new TypeError("cyclic value");
    originals.push(value);
    copies.push(Array.isArray(value) ? [...value] : { ...value });
    return copies[depth];
  };
}

/** For the owner's app, which the bundler does not rewrite. Call this while preloading. */
export function installStringify(): void {
  Object.assign(json, { stringify });
}
