import { expect, test } from "vitest";
import { tighten } from "./tighten.ts";

/** Reads `NAME`, `NAME 3`, `NAME label` and `label:`. */
function assemble(text) {
  const labels = {};
  const label = (name) => (labels[name] ??= { name: "LABEL" });
  return text.split("; ").map((line) => {
    const [name, operand] = line.split(" ");
    if (name.endsWith(":")) return label(name.slice(0, -1));
    if (operand === undefined) return { name };
    return /\d/.test(operand) ? { name, operand: Buffer.of(+operand) } : { name, target: label(operand) };
  });
}

function list(code) {
  const labels = code.filter(({ name }) => name === "LABEL");
  const nameOf = (label) => "abc"[labels.indexOf(label)];
  const show = (each) =>
    `${each.name} ${each.target ? nameOf(each.target) : (each.operand?.[0] ?? "")}`.trim();
  return code.map((each) => (each.name === "LABEL" ? `${nameOf(each)}:` : show(each))).join("; ");
}

const PARAMETER = "RESERVE_1 1; NEW_LOCAL 9; ARGUMENT 0; VAR_LOCAL_1 1; POP";
const BLOCK = "NEW_LOCAL 9; TRUE; CONST_LOCAL_1 2; POP; UNWIND_1 1; NULL";
const TIGHT_BLOCK = "NEW_TEMPORARY; TRUE; PULL_LOCAL_1 2; UNWIND_1 1; NULL";

test.each([
  ["a global is looked up once", "PROGRAM_REFERENCE 9; GET_VARIABLE 9", "GLOBAL; GET_VARIABLE 9"],
  ["a parameter is read in place", `${PARAMETER}; GET_LOCAL_1 1; END`, "ARGUMENT 0; END"],
  [
    "one that is assigned keeps its slot",
    `${PARAMETER}; NULL; PULL_LOCAL_1 1; GET_LOCAL_1 1`,
    "RESERVE_1 1; ARGUMENT 0; PULL_LOCAL_1 1; NULL; SET_LOCAL_1 1",
  ],
  [
    "and so does one with a default",
    "ARGUMENT 0; BRANCH_COALESCE a; TRUE; a:; VAR_LOCAL_1 1; POP; NULL; GET_LOCAL_1 1",
    "ARGUMENT 0; BRANCH_COALESCE a; TRUE; a:; PULL_LOCAL_1 1; NULL; GET_LOCAL_1 1",
  ],
  ["what a function closes over keeps its slots", "RESERVE_1 1; RETRIEVE_1 1", "RESERVE_1 1; RETRIEVE_1 1"],
  ["a plain function needs no scopes", BLOCK, "TRUE; PULL_LOCAL_1 2; NULL"],
  ["one that waits keeps them", `START_ASYNC; ${BLOCK}`, `START_ASYNC; ${TIGHT_BLOCK}`],
  ["and so does one that makes a closure", `${BLOCK}; NEW_CLOSURE 9`, `${TIGHT_BLOCK}; NEW_CLOSURE 9`],
  [
    "if (x && y)",
    "THIS; DUB; BRANCH_ELSE a; POP; NULL; a:; BRANCH_ELSE b; TRUE; b:; END",
    "THIS; BRANCH_ELSE a; NULL; BRANCH_ELSE a; TRUE; a:; END",
  ],
  [
    "if (x || !y)",
    "THIS; DUB; BRANCH_IF a; POP; NULL; NOT; a:; BRANCH_ELSE b; TRUE; b:; END",
    "THIS; BRANCH_IF a; NULL; BRANCH_IF b; a:; TRUE; b:; END",
  ],
  ["x && y;", "DUB; BRANCH_ELSE a; POP; NULL; a:; POP; END", "BRANCH_ELSE a; NULL; POP; a:; END"],
  [
    "return x && y",
    "DUB; BRANCH_ELSE a; POP; NULL; a:; SET_RESULT",
    "DUB; BRANCH_ELSE a; POP; NULL; a:; SET_RESULT",
  ],
  ["a label keeps neighbours apart", "CATCH a; SET_LOCAL_1 1; a:; POP", "CATCH a; SET_LOCAL_1 1; a:; POP"],
  [
    "what nothing reaches goes",
    "CATCH a; THROW; BRANCH b; b:; NULL; a:; END; END",
    "CATCH a; THROW; a:; END",
  ],
])("%s", (_, loose, tight) => {
  expect(list(tighten(assemble(loose)))).toBe(tight);
});

test("a function within another is judged by itself", () => {
  const [, inner] = tighten([{ name: "START_ASYNC" }, { name: "CODE", body: assemble(BLOCK) }]);
  expect(list(inner.body)).toBe("TRUE; PULL_LOCAL_1 2; NULL");
});
