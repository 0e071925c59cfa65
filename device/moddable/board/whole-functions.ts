/** Functions in the image have neither `name` nor `length`. Getters give them both, and take no heap. */
function addNameAndLength(): void {
  Object.defineProperties(Function.prototype, {
    name: {
      get() {
        return native("xs_function_name")(this);
      },
    },
    length: {
      get() {
        return native("xs_function_length")(this);
      },
    },
  });
}

/**
 * A built-in function in the image is no object, and much of XS then takes it for no function: `then(JSON.parse)`
 * is passed over, and so is a date's `toJSON`.
 */
function makeObjects(holder: unknown, names: readonly string[]): void {
  for (const name of names) {
    const value: unknown = Object.getOwnPropertyDescriptor(holder ?? {}, name)?.value;
    if (typeof value === "function") Object.defineProperty(holder, name, { value: Object(value) });
  }
}

/** Undoes what the linker saves on functions, of which the app may hand on those in `names`. Call this while preloading. */
export function makeFunctionsWhole(names: readonly string[]): void {
  if (Object.name) return;
  addNameAndLength();
  makeObjects(globalThis, names);
  for (const global of Object.getOwnPropertyNames(globalThis)) {
    const builtIn = Object.getOwnPropertyDescriptor(globalThis, global)?.value;
    makeObjects(builtIn, names);
    makeObjects(builtIn?.prototype, names);
  }
}
