import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import type { Plugin } from "vitest/config";

const METER_PATH = fileURLToPath(new URL("meter.ts", import.meta.url));
const PRODUCT =
  /\/(shared\/src|worker\/src|device\/(src|common|moddable|site))\/(?!.*(testing|node_modules)\/)/;
const LOOPS = /^(While|DoWhile|For|ForOf|ForIn)Statement$/;
const CUTTERS = /^(replace|replaceAll|split|match)$/;

type Wrap = (node, before: string, after?: string) => void;

function wrapParts(node, id: number, wrap: Wrap): void {
  const { type, callee } = node;
  if (LOOPS.test(type)) wrap(node.body, `{fuzzMeter.branch(${id});`, "}");
  else if (type === "IfStatement" || type === "ConditionalExpression")
    wrap(node.test, `fuzzMeter.branch(${id},`);
  else if (type === "NewExpression" || type === "AssignmentExpression") wrap(node, " fuzzMeter.value(");
  else if (type === "VariableDeclarator" && node.init) wrap(node.init, "fuzzMeter.value(");
  else if (type === "Literal" && node.regex) wrap(node, " fuzzMeter.pattern(");
  else if (type === "CallExpression" && callee.property?.name === "push") wrap(node, " fuzzMeter.items(");
  else if (type === "CallExpression" && CUTTERS.test(callee.property?.name))
    wrap(callee.property, "", "Metered");
  else if (type === "CallExpression" && callee.object?.name === "JSON" && callee.property.name === "parse") {
    wrap(node.arguments[0], "fuzzMeter.json(");
  }
}

/** Makes the product's code report to `meter.ts`. Every line keeps its number. */
export const instrument: Plugin = {
  name: "fuzz-meter",
  enforce: "post",
  transform(code, path) {
    if (!PRODUCT.test(path)) return undefined;
    const insertions = new Map<number, { closing: string; opening: string }>();
    const at = (offset: number) =>
      insertions.get(offset) ?? insertions.set(offset, { closing: "", opening: "" }).get(offset);
    const wrap: Wrap = ({ start, end }, before, after = ")") => {
      at(start).opening += before;
      at(end).closing = after + at(end).closing;
    };
    const visit = (node): void => {
      if (typeof node !== "object" || node === null) return;
      if (node.type) wrapParts(node, (crc32(`${path}:${node.start}`) >>> 3) * 2, wrap);
      for (const child of Object.values(node)) visit(child);
    };
    visit(this.parse(code));
    let metered = code;
    for (const [offset, { closing, opening }] of [...insertions].sort(([a], [b]) => b - a)) {
      metered = metered.slice(0, offset) + closing + opening + metered.slice(offset);
    }
    return { code: `import { meter as fuzzMeter } from ${JSON.stringify(METER_PATH)};${metered}`, map: null };
  },
};
