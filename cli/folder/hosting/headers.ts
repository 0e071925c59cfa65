import {
  MAX_ADDED_HEADER_BYTES,
  matchPattern,
  maySetHeader,
  RuleKind,
} from "../../../device/common/site-rules.ts";
import { checkLine, type OnMistake, type Rule, RuleList, RuleMistake, readRuleLines } from "./rule.ts";
import { markCaptures, readSource, type Source } from "./source.ts";

const MAX_PATHS = 100;
const PATH_LINE = /^(?:https?:\/\/([^/]+)|(?=[/*]))(.*)$/i;
const HEADER_LINE = /^(?:!\s*([\w-]+)|([\w-]+)\s*:\s*(.+))$/;

function readPath(line: string, host: string | undefined, path: string, siteHost: string): Source {
  checkLine(line);
  if (host && host.toLowerCase() !== siteHost) {
    throw new RuleMistake("it and its headers are for another host. Give the path alone");
  }
  const typed = path.replace(/\s+#.*/, "");
  if (/\s/.test(typed)) throw new RuleMistake("a path has a line to itself, with %20 for a space");
  return readSource(typed.startsWith("/") ? typed : `/${typed}`);
}

/** Undefined for what every answer has anyway. */
function readHeader(line: string, source: Source): Rule | undefined {
  checkLine(line);
  const [, removed, set, value = ""] = HEADER_LINE.exec(line.replaceAll("\t", " ")) ?? [];
  const name = (removed ?? set)?.toLowerCase();
  if (!name) throw new RuleMistake('write a path that starts with /, "Name: value" or "! Name"');
  if (name === "x-content-type-options" && value.toLowerCase() === "nosniff") return undefined;
  if (!maySetHeader(name)) throw new RuleMistake(`${removed ?? set} is not a header that a rule can change`);
  if (/[^ -~]/.test(value)) throw new RuleMistake("a header's value can hold only ASCII");
  return { pattern: source.pattern, kind: RuleKind.header, values: [name, markCaptures(value, source)] };
}

/** Throws if the chip would have no room for this header after those that surely come with it. */
function checkRoom(rules: readonly Rule[], rule: Rule): void {
  const before = rules.filter(({ pattern }) => matchPattern(pattern, rule.pattern));
  if (
    JSON.stringify([before.flatMap(({ values }) => values), ...rule.values]).length > MAX_ADDED_HEADER_BYTES
  ) {
    throw new RuleMistake(`one answer can be given ${MAX_ADDED_HEADER_BYTES} bytes of headers`);
  }
}

/** Reads `_headers`, in Cloudflare Pages' syntax. A rule may name `siteHost`, and no other host. */
export function readHeaders(bytes: Uint8Array, siteHost: string, onMistake: OnMistake): Rule[] {
  const list = new RuleList();
  const pathNumbers = new Map<Rule, number>();
  let pathCount = 0;
  let source: Source | undefined;
  readRuleLines(bytes, onMistake, (line) => {
    const [, host, path] = PATH_LINE.exec(line) ?? [];
    // A path that lacks its slash must not hand its headers to the path above it.
    if (path !== undefined || !/^!|:/.test(line)) {
      source = undefined;
      if (++pathCount > MAX_PATHS) throw new RuleMistake(`there can be at most ${MAX_PATHS} paths`);
      if (path === undefined)
        throw new RuleMistake('it is neither "/path" nor "Name: value", so the headers below it go too');
      source = readPath(line, host, path, siteHost);
      return;
    }
    if (pathCount === 0) throw new RuleMistake("a header needs a path above it, such as /*");
    const rule = source && readHeader(line, source);
    if (!rule) return;
    checkRoom(list.rules, rule);
    list.add(rule);
    pathNumbers.set(rule, pathCount);
  });
  // Under each path, removals come first.
  const placeOf = (rule: Rule): number => 2 * (pathNumbers.get(rule) ?? 0) + Number(rule.values[1] !== "");
  return list.rules.toSorted((a, b) => placeOf(a) - placeOf(b));
}
