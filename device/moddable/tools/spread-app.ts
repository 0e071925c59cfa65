import { type AnyNode, type FunctionExpression, type Node, parse, type VariableDeclaration } from "acorn";
import { full, recursive } from "acorn-walk";

const STATEMENTS_PER_PART = 8;
/** The bundler's, which would make a value of every function. */
const NAMING_AS_IT_IS = /^__name\((\w+), "\1"\);$/gm;

/** The names that are used in some other way than by a call. A local of the same name counts too, which is safe. */
function listValues(bundle: FunctionExpression): Set<string> {
  const uses = new Set<AnyNode>();
  full(bundle.body, (node) => {
    if (node.type === "Identifier") uses.add(node);
    else if (node.type === "CallExpression") uses.delete(node.callee);
    else if (node.type === "FunctionDeclaration" && node.id) uses.delete(node.id);
  });
  return new Set([...uses].map((node) => (node.type === "Identifier" ? node.name : "")));
}

function listNames(pattern: AnyNode | null): string[] {
  if (pattern?.type === "Identifier") return [pattern.name];
  if (pattern?.type === "ObjectPattern") return pattern.properties.flatMap(listNames);
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(listNames);
  if (pattern?.type === "Property") return listNames(pattern.value);
  if (pattern?.type === "AssignmentPattern") return listNames(pattern.left);
  return pattern?.type === "RestElement" ? listNames(pattern.argument) : [];
}

/** `statement` as it assigns the top-level variables that it declared, which it adds to `variables`. */
function toAssignments(source: string, statement: Node, variables: Set<string>): string {
  let result = "";
  let copied = statement.start;
  function rewrite(node: VariableDeclaration): void {
    if (node.kind !== "var" && node !== statement) return;
    for (const name of node.declarations.flatMap(({ id }) => listNames(id))) variables.add(name);
    const list = source.slice(node.start + node.kind.length, node.end);
    // One in the head of a loop has no semicolon.
    result += source.slice(copied, node.start) + (list.endsWith(";") ? `(${list.slice(0, -1)});` : list);
    copied = node.end;
  }
  recursive(statement, undefined, { Function() {}, Class() {}, VariableDeclaration: rewrite });
  return result + source.slice(copied, statement.end);
}

/**
 * Turns an app's bundle, one function, into the body of a module that exports it as `run`. XS gives each variable that
 * a function has or reaches a slot on the stack, which a few packages would overflow, so the statements run in parts.
 * A function that is only ever called cannot be seen to be frozen, so it stays in flash and takes no heap.
 */
export function spreadApp(code: string): { code: string; variables: ReadonlySet<string> } {
  const source = `(${code.replace(NAMING_AS_IT_IS, "")})`;
  const [wrapper] = parse(source, { ecmaVersion: "latest" }).body;
  if (wrapper?.type !== "ExpressionStatement" || wrapper.expression.type !== "FunctionExpression")
    throw new Error("An app's bundle must be a function.");
  const bundle = wrapper.expression;
  const values = listValues(bundle);
  const parameters = bundle.params.flatMap(listNames);
  const variables = new Set(parameters);
  const inFlash = new Map<string, string>();
  const hoisted: string[] = [];
  const statements: string[] = [];
  for (const node of bundle.body.body) {
    const text = source.slice(node.start, node.end);
    if (node.type === "FunctionDeclaration" && !values.has(node.id.name)) inFlash.set(node.id.name, text);
    else if (node.type === "FunctionDeclaration") {
      variables.add(node.id.name);
      // Without its name, which inside it must still mean the variable.
      hoisted.push(
        `${node.id.name} = ${source.slice(node.start, node.id.start)}${source.slice(node.id.end, node.end)};`,
      );
    } else if (node.type === "ClassDeclaration") {
      variables.add(node.id.name);
      statements.push(`${node.id.name} = ${text};`);
    } else statements.push(toAssignments(source, node, variables));
  }
  const all = [...hoisted, ...statements];
  const parts = Array.from({ length: Math.ceil(all.length / STATEMENTS_PER_PART) }, (_, index) =>
    all.slice(index * STATEMENTS_PER_PART, (index + 1) * STATEMENTS_PER_PART).join("\n"),
  );
  // The last part returns what the default export does.
  const spread = `let ${[...variables]};
${[...inFlash.values()].join("\n")}
const chipsite$parts = globalThis.Object.freeze([${parts.map((part) => `() => {\n${part}\n}`)}]);
function chipsite$run(...chipsite$given) {
  [${parameters}] = chipsite$given;
  for (let index = 0; index < ${parts.length - 1}; index++) chipsite$parts[index]();
  return chipsite$parts[${parts.length - 1}]();
}
export { chipsite$run as run };`;
  return { code: spread, variables: new Set([...variables, ...inFlash.keys()]) };
}
