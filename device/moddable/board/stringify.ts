type Holder = Record<string, unknown>;
type Replace = (this: unknown, key: string, value: unknown) => unknown;
type Replacer = Replace | readonly unknown[] | null;

// By way of a variable, since the bundler points `JSON.stringify` at the function below.
const json = JSON;
const writeJson = json.stringify as (value: unknown, replacer?: Replacer, space?: string | number) => string;

/**
 * Writes JSON as the source means it. XS marks each object that it is writing out, and so refuses one that is
 * preloaded in flash. And the firmware's private fields are plain properties here: see tools/shrink/private-names.ts.
 */
export function stringify(value: unknown, replacer?: Replacer, space?: string | number): string {
  // A function must not be called twice for a value.
  if (typeof replacer === "function")
    return writeJson(copyPublic({ "": value }, "", [], replacer), null, space);
  try {
    const text: string | undefined = writeJson(value, replacer, space);
    if (!text?.includes('"ǂ')) return text;
  } catch (error) {
    // Private fields can also lead round in a circle.
    if (!(error instanceof TypeError)) throw error;
  }
  return writeJson(copyPublic({ "": value }, "", []), replacer, space);
}

/** Not by a replacer: once XS has left out one value, it gives a replacer the wrong `this`. */
function copyPublic(holder: Holder, key: string, outer: unknown[], replace?: Replace): unknown {
  let value = holder[key] as Holder | undefined;
  if (typeof value?.toJSON === "function") value = value.toJSON(key);
  if (replace) value = replace.call(holder, key, value) as Holder;
  if (typeof value !== "object" || value === null) return value;
  if (outer.includes(value)) throw new TypeError("cyclic value");
  outer.push(value);
  const copy: Holder = Array.isArray(value) ? new Array(value.length) : Object.create(null);
  for (const name of Object.keys(value)) {
    if (name[0] !== "ǂ" || !/^ǂ\d*_/.test(name)) copy[name] = copyPublic(value, name, outer, replace);
  }
  outer.pop();
  return copy;
}

/** For the owner's app, which the bundler does not rewrite. Call this while preloading. */
export function installStringify(): void {
  Object.assign(json, { stringify });
}
