const OBJECT_KEYS = ["constructor", "hasOwnProperty", "toLocaleString", "toString", "valueOf"];
const ERROR_KEYS = ["constructor", "message", "name", "toString"];

function allowOverride(prototype: object, key: string): void {
  const inherited: unknown = Object.getOwnPropertyDescriptor(prototype, key)?.value;
  if (inherited === undefined) return;
  Object.defineProperty(prototype, key, {
    get: () => inherited,
    set(value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

/**
 * Preloading freezes the built-in prototypes, and an assignment cannot hide a frozen property that is inherited:
 * `this.name = "Refused"` in a subclass of Error would throw. A setter can. Call this while preloading.
 */
export function allowOverrides(): void {
  for (const key of OBJECT_KEYS) allowOverride(Object.prototype, key);
  allowOverride(Function.prototype, "toString");
  for (const { prototype } of [Error, RangeError, SyntaxError, TypeError]) {
    for (const key of ERROR_KEYS) allowOverride(prototype, key);
  }
}
