import type { AnyNode, Program } from "acorn";
import { full } from "acorn-walk";
import { API, SITE } from "./provided.ts";

export const CHIP_GLOBALS = new Set(
  `AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
  Float32Array Float64Array Function Infinity Int8Array Int16Array Int32Array JSON Map Math NaN Number Object
  Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TextDecoder TextEncoder TypeError URIError
  Uint8Array Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakRef WeakSet arguments decodeURI
  decodeURIComponent encodeURI encodeURIComponent escape globalThis isFinite isNaN parseFloat parseInt undefined
  unescape ${API} ${SITE}`.split(/\s+/),
);

const ADVICE: Readonly<Record<string, string>> = {
  Buffer: "Use Uint8Array.",
  Intl: "Use toFixed and padStart, or format in the page.",
  clearInterval: "Call close() on what site.every returns.",
  clearTimeout: "Call close() on what site.after returns.",
  fetch: "Use site.fetch.",
  localStorage: "Use site.store.",
  setInterval: "Use site.every.",
  setTimeout: "Use site.after.",
};

export interface Finding {
  /** In the bundle, from 1. */
  readonly line: number;
  readonly message: string;
}

export interface MissingGlobal extends Finding {
  readonly name: string;
  /** The code asks `typeof` of it somewhere, so it expects that there may be none. */
  readonly isOptional: boolean;
}

/** The name in `name` or in `globalThis.name`. */
function nameOf(node: AnyNode): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type !== "MemberExpression" || node.computed || node.property.type !== "Identifier") return;
  return node.object.type === "Identifier" && node.object.name === "globalThis"
    ? node.property.name
    : undefined;
}

/**
 * Each use of a global that the chip lacks. esbuild renames any variable that shares its name with a global in use,
 * so a name that its output declares nowhere is a global.
 */
export function findMissingGlobals(program: Program): MissingGlobal[] {
  const declared = new Set<string | undefined>();
  const tested = new Set<string | undefined>();
  const uses: { name: string; line: number }[] = [];
  full(program, (node, _state, type) => {
    const name = nameOf(node);
    if (node.type === "Identifier" && type === "VariablePattern") declared.add(node.name);
    else if (name) uses.push({ name, line: node.loc?.start.line ?? 0 });
    else if (node.type === "AssignmentExpression") declared.add(nameOf(node.left));
    else if (node.type === "UnaryExpression" && node.operator === "typeof") tested.add(nameOf(node.argument));
  });
  return uses
    .filter(({ name }) => !declared.has(name) && !CHIP_GLOBALS.has(name))
    .map(({ name, line }) => ({
      name,
      line,
      message: `The chip has no ${name}. ${Object.hasOwn(ADVICE, name) ? ADVICE[name] : ""}`.trim(),
      isOptional: tested.has(name),
    }));
}
