import { type AnyNode, parse } from "acorn";
import { full } from "acorn-walk";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import { SCRIPT_NAME } from "./load-app.ts";

const STEP = "chipsite$step";
const PATTERN = "chipsite$pattern";
/** Taken before any app can add to them. The last are xsnap's. */
const ENGINE_GLOBALS = [...Object.getOwnPropertyNames(globalThis), "gc", "print", "trace", "harden"];

function makesPattern(node: AnyNode): boolean {
  if (node.type === "Literal") return node.regex !== undefined;
  const isCall = node.type === "NewExpression" || node.type === "CallExpression";
  return isCall && node.callee.type === "Identifier" && node.callee.name === "RegExp";
}

/** Makes each loop and function report its line as it runs, and hands over each pattern. No line moves. */
function addSteps(source: string): string {
  const edits: [at: number, text: string][] = [];
  const step = (node: AnyNode): string => `${STEP}(${node.loc?.start.line})`;
  // Children come first, so at one position the inner edit closes before the outer.
  full(parse(source, { ecmaVersion: "latest", locations: true, preserveParens: true }), (node) => {
    if (/^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type) && "body" in node) {
      const body = node.body as AnyNode;
      edits.unshift([body.start, `{${step(node)};`]);
      edits.push([body.end, "}"]);
    } else if (/^(Arrow)?Function(Declaration|Expression)$/.test(node.type) && "params" in node) {
      const { body } = node;
      if (body.type === "BlockStatement") edits.unshift([body.start + 1, `${step(node)};`]);
      else {
        edits.unshift([body.start, `(${step(node)},`]);
        edits.push([body.end, ")"]);
      }
    } else if (makesPattern(node)) {
      edits.unshift([node.start, `${PATTERN}(`]);
      edits.push([node.end, ")"]);
    }
  });
  let result = "";
  let copied = 0;
  for (const [at, text] of edits.sort(([a], [b]) => a - b)) {
    result += source.slice(copied, at) + text;
    copied = at;
  }
  return result + source.slice(copied);
}

/** A script whose value is a `LoadableApp`, for either engine. */
export function toScript({ code, hash, words, places, missingGlobals }: AppBundle): string {
  const hidden = missingGlobals.filter((name) => ENGINE_GLOBALS.includes(name));
  const prepare = `prepare(${[STEP, PATTERN, ...hidden]}) { return ${addSteps(`(${code})`)}; }`;
  return `"use strict"; ({ ${prepare}, ...${JSON.stringify({ hash, words, places })} })\n//# sourceURL=${SCRIPT_NAME}\n`;
}
