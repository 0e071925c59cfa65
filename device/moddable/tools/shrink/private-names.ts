import { type AnyNode, parse } from "acorn";

type Scope = ReadonlyMap<string, string>;

/**
 * Turns each `#name` into a plain property, `ǂ_0` and so on, with a letter that no owner's code will have.
 * XS gives a private name a closure slot in every method that uses it, and a private method a slot in every
 * instance. board/stringify.ts keeps these out of JSON.
 */
export function lowerPrivateNames(source: string, keepsNames: boolean): string {
  const edits: [start: number, end: number, text: string][] = [];
  let subclasses = 0;

  function visit(node: AnyNode, outer: Scope): void {
    let scope = outer;
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      // A subclass shares its instances with its base, so it needs names of its own.
      const prefix = node.superClass ? `ǂ${++subclasses}_` : "ǂ_";
      const names = node.body.body.flatMap((member) =>
        member.type !== "StaticBlock" && member.key.type === "PrivateIdentifier" ? member.key.name : [],
      );
      const own = names.map((name, index) => [name, prefix + (keepsNames ? name : index)] as const);
      scope = new Map([...outer, ...own]);
    } else if (node.type === "BinaryExpression" && node.left.type === "PrivateIdentifier") {
      throw new Error(`\`#${node.left.name} in\` cannot be built for the chip. Use \`instanceof\`.`);
    } else if (node.type === "PrivateIdentifier") {
      edits.push([node.start, node.end, scope.get(node.name) ?? `#${node.name}`]);
    }
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") visit(child, scope);
  }

  visit(parse(source, { ecmaVersion: 2022, sourceType: "module" }), new Map());
  let result = "";
  let copied = 0;
  for (const [start, end, text] of edits.sort(([a], [b]) => a - b)) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return result + source.slice(copied);
}
