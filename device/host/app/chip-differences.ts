import type { AnyNode, Program } from "acorn";
import { full } from "acorn-walk";
import { CHIP_GLOBALS, type Finding } from "./missing-globals.ts";

/** Those that device/moddable/manifest.json strips. */
export const ITERATOR_HELPERS = "drop every filter find flatMap forEach map reduce some take".split(" ");
const MAKES_AN_ITERATOR = ["entries", "keys", "values"];

const DIFFERING_METHODS: readonly (readonly [RegExp, string])[] = [
  [/^(toLocale\w*String|localeCompare)$/, "knows no language or time zone on the chip"],
  [/^normalize$/, "leaves a string as it is on the chip"],
  [/^[gs]et(Hours|Day|Date|Month|FullYear)$|^getTimezoneOffset$/, "works in UTC on the chip"],
];

export interface Differences {
  /** The SDK's compiler would refuse these. */
  readonly unbuildable: Finding[];
  /** These throw on the chip. */
  readonly failing: Finding[];
  /** These give another result there than on Node. */
  readonly differing: Finding[];
}

function propertyOf(node: AnyNode): string {
  return node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier"
    ? node.property.name
    : "";
}

function isIterator(node: AnyNode): boolean {
  if (node.type !== "CallExpression") return false;
  const method = propertyOf(node.callee);
  return method === "matchAll" || (MAKES_AN_ITERATOR.includes(method) && node.arguments.length === 0);
}

/** Whether `node` is a built-in such as `Math`, or its prototype. */
function isBuiltIn(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return propertyOf(node) === "prototype" && isBuiltIn(node.object);
  return node.type === "Identifier" && /^[A-Z]/.test(node.name) && CHIP_GLOBALS.has(node.name);
}

function findFailure(node: AnyNode): string | undefined {
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
    if (isBuiltIn(node.left.object)) return "The chip's built-ins are in flash, and cannot be changed.";
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const { callee } = node;
  if (callee.type === "Identifier" && callee.name === "Function") return "The chip cannot compile code.";
  const method = propertyOf(callee);
  if (callee.type === "MemberExpression" && ITERATOR_HELPERS.includes(method) && isIterator(callee.object))
    return `The chip's iterators have no ${method}(). Make an array first: [...iterator].${method}()`;
  return undefined;
}

/** What XS, as the image has it, lacks or does otherwise within the globals that it has. */
export function findDifferences(program: Program): Differences {
  const found: Differences = { unbuildable: [], failing: [], differing: [] };
  full(program, (node) => {
    const line = node.loc?.start.line ?? 0;
    const failure = findFailure(node);
    if (failure) found.failing.push({ line, message: failure });
    if (node.type === "Literal" && node.regex && /[uv]/.test(node.regex.flags)) {
      if (/\\p\{/i.test(node.regex.pattern.replaceAll("\\\\", "")))
        found.unbuildable.push({ line, message: "The chip's patterns have no \\p{…}. List the characters." });
    }
    const method = node.type === "CallExpression" ? propertyOf(node.callee) : "";
    for (const [pattern, difference] of DIFFERING_METHODS) {
      if (pattern.test(method)) found.differing.push({ line, message: `${method}() ${difference}.` });
    }
  });
  return found;
}
