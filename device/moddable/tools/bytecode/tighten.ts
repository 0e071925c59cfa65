import type { Instruction } from "./instructions.ts";

type Code = readonly Instruction[];

const ENDS = /^END(_|$)/;
const NEVER_GOES_ON = /^(END(_\w+)?|BRANCH|THROW|RETHROW)$/;
const OPPOSITES: Record<string, string> = { BRANCH_IF: "BRANCH_ELSE", BRANCH_ELSE: "BRANCH_IF" };

const slotOf = ({ operand }: Instruction): number | undefined => operand?.readUIntLE(0, operand.length);

/**
 * A variable that no function closes over needs neither its name nor the checks for `const` and for use before its
 * declaration, which TypeScript has made. Nor can a script's `let` hide a global: the image runs no scripts.
 */
function dropChecks(instruction: Instruction): Code {
  const { name } = instruction;
  if (name === "PROGRAM_REFERENCE") return [{ name: "GLOBAL" }];
  if (name === "NEW_LOCAL") return [{ name: "NEW_TEMPORARY" }];
  if (/^(RESET|REFRESH)_LOCAL/.test(name)) return [];
  const plain = name.replace(/^(CONST|LET|VAR)_LOCAL/, "SET_LOCAL");
  return [plain === name ? instruction : { ...instruction, name: plain }];
}

/** Reads a parameter that is never assigned from where the caller put it, instead of from a copy. */
function readArgumentsInPlace(code: Code): Code {
  const writes = code.filter(({ name }) => /^((SET|PULL)_LOCAL|STORE)_\d/.test(name)).map(slotOf);
  const places = new Map<number | undefined, Instruction>();
  const copying = new Set<Instruction>();
  for (const [i, argument] of code.entries()) {
    const [set, pop] = [code[i + 1], code[i + 2]];
    if (argument.name !== "ARGUMENT" || set?.name !== "SET_LOCAL_1" || pop?.name !== "POP") continue;
    if (writes.filter((slot) => slot === slotOf(set)).length > 1) continue;
    places.set(slotOf(set), argument);
    copying.add(argument).add(set).add(pop);
  }
  return code
    .filter((each) => !copying.has(each))
    .map((each) => (each.name === "GET_LOCAL_1" && places.get(slotOf(each))) || each);
}

/**
 * Only `NEW_CLOSURE` needs to know which of a frame's slots are in scope. A function that waits keeps track too,
 * as leaving a scope lets go of what it held.
 */
function dropScopes(code: Code): Code {
  if (code.some(({ name }) => /^(NEW_CLOSURE|START_)/.test(name))) return code;
  const usesSlots = code.some(({ name }) => /_LOCAL_|^RETRIEVE/.test(name));
  return code.filter(
    ({ name }) => !/^(NEW_TEMPORARY|UNWIND_)/.test(name) && (usesSlots || !/^RESERVE_/.test(name)),
  );
}

/** `a && b` keeps a false `a` as its value. Where that is only tested or dropped, the jump goes straight on. */
function shortenConditions(code: Code): Code {
  const labelsAfter = new Map<Instruction, Instruction>();
  const labelAfter = (instruction: Instruction): Instruction => {
    const label = labelsAfter.get(instruction) ?? { name: "LABEL" };
    labelsAfter.set(instruction, label);
    return label;
  };
  const replaced = new Map<Instruction, Code>();
  for (const [i, dub] of code.entries()) {
    const [jump, pop] = [code[i + 1], code[i + 2]];
    if (dub.name !== "DUB" || !jump?.target || !OPPOSITES[jump.name] || pop?.name !== "POP") continue;
    const use = code.slice(code.indexOf(jump.target)).find(({ name }) => name !== "LABEL");
    const goesOn = use && (use.name === "POP" || use.name === OPPOSITES[jump.name]);
    const target = goesOn ? labelAfter(use) : use?.name === jump.name && use.target;
    if (target)
      replaced
        .set(dub, [])
        .set(jump, [{ ...jump, target }])
        .set(pop, []);
  }
  if (replaced.size === 0) return code;
  return code.flatMap((each) => [replaced.get(each) ?? each, labelsAfter.get(each) ?? []].flat());
}

/** What does the same as `first` and then `second` in fewer bytes. No jump lands between them. */
function join(first: Instruction, second: Instruction): Code | undefined {
  const isSameSlot = second.name === "GET_LOCAL_1" && first.operand?.[0] === second.operand?.[0];
  const opposite = OPPOSITES[second.name];
  if (NEVER_GOES_ON.test(first.name) && second.name !== "LABEL") return [first];
  if (first.name === "BRANCH" && first.target === second) return [second];
  if (first.name === "SET_LOCAL_1" && second.name === "POP") return [{ ...first, name: "PULL_LOCAL_1" }];
  if (first.name === "PULL_LOCAL_1" && isSameSlot) return [{ ...first, name: "SET_LOCAL_1" }];
  if (first.name === "SET_LOCAL_1" && isSameSlot) return [first, { name: "DUB" }];
  if (first.name === "NOT" && opposite) return [{ ...second, name: opposite }];
  if (first.name === "UNWIND_1" && ENDS.test(second.name)) return [second];
  return undefined;
}

function joinNeighbours(code: Code): Code {
  const targets = new Set(code.map(({ target }) => target));
  const result: Instruction[] = [];
  for (const next of code) {
    if (next.name === "LABEL" && !targets.has(next)) continue;
    const last = result.pop();
    result.push(...(last ? (join(last, next) ?? [last, next]) : [next]));
  }
  return result;
}

/** Rewrites a function of strict code without `eval` or `with`, and those within it, to be smaller and faster. */
export function tighten(original: Code): Code {
  const outer = original.map((each) => (each.body ? { ...each, body: tighten(each.body) } : each));
  let code = dropScopes(readArgumentsInPlace(outer.flatMap(dropChecks)));
  for (let before = Number.POSITIVE_INFINITY; code.length < before; ) {
    before = code.length;
    code = joinNeighbours(shortenConditions(code));
  }
  return code;
}
