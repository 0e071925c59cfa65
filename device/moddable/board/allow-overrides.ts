const ERRORS = ["Error", "RangeError", "SyntaxError", "TypeError"];

function allowOverride(prototype: object, key: string): void {
  const { value: inherited, configurable } = Object.getOwnPropertyDescriptor(prototype, key) ?? {};
  if (inherited === undefined || !configurable) return;
  Object.defineProperty(prototype, key, {
    get: () => inherited,
    set(value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

/**
 * Preloading freezes the built-in prototypes, and an assignment cannot hide a frozen property that is inherited:
 * `this.name = "Refused"` in a subclass of Error would throw. A setter can. Each takes flash, so only the `classes`
 * that the app names get them, for the `keys` that it assigns. Call this while preloading.
 */
export function allowOverrides(classes: readonly string[], keys: readonly string[]): void {
  // An object that is used as a dictionary may be given any key, and so may an error by Object.assign.
  for (const key of Object.getOwnPropertyNames(Object.prototype)) allowOverride(Object.prototype, key);
  for (const name of new Set(["Array", "Function", ...ERRORS, ...classes])) {
    const prototype = Object.getOwnPropertyDescriptor(globalThis, name)?.value?.prototype ?? {};
    for (const key of name.endsWith("Error") ? [...keys, "message", "name"] : keys)
      allowOverride(prototype, key);
  }
}
