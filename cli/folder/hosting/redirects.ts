import { matchPattern, RuleKind, SPLAT } from "../../../device/common/site-rules.ts";
import {
  checkLine,
  hasWildcard,
  type OnMistake,
  type Rule,
  RuleList,
  RuleMistake,
  readRuleLines,
} from "./rule.ts";
import { decodePath, markCaptures, readSource } from "./source.ts";

const MAX_LINE_LENGTH = 1000;
const MAX_EXACT_RULES = 2000;
const MAX_WILDCARD_RULES = 100;
const STATUSES = ["200", "301", "302", "303", "307", "308"];
const OTHER_SITE = /^https?:\/\/[^/]/i;
const INDEX_PAGE = /\/(index(\.html)?)?$/;

function readRule(line: string): Rule {
  checkLine(line);
  if (line.length > MAX_LINE_LENGTH) throw new RuleMistake(`it has over ${MAX_LINE_LENGTH} characters`);
  const [from = "", to, kind = "302", extra] = line.replace(/\s+#.*/, "").split(/\s+/);
  if (!to || extra)
    throw new RuleMistake("write a path, a destination and perhaps a status, as in /old /new 301");
  if (OTHER_SITE.test(from)) throw new RuleMistake("a rule cannot match a host. Give the path alone");
  if (!STATUSES.includes(kind)) throw new RuleMistake(`the status must be one of ${STATUSES.join(", ")}`);
  if (!/^\/(?!\/)/.test(to) && !OTHER_SITE.test(to)) {
    throw new RuleMistake("the destination must start with one / or with https://");
  }
  const source = readSource(from.startsWith("/") ? from : `/${from}`);
  const { pattern } = source;
  if (/:splat\b/.test(to) && !source.names.includes("splat"))
    throw new RuleMistake(":splat needs a * in the path");
  if (kind !== "200") {
    const location = markCaptures(to.replace(/[^ -~]+/g, encodeURI), source);
    const isLoop = to.startsWith("/") && matchPattern(pattern, decodePath(to.replace(/[?#].*/, "")));
    if (isLoop) throw new RuleMistake("its destination matches it again, without end");
    return { pattern, kind, values: [location] };
  }
  if (OTHER_SITE.test(to)) throw new RuleMistake("status 200 can show only a path of this site");
  const path = decodePath(to.replace(/[?#].*/, ""));
  const marked = markCaptures(path, source);
  // `/* /index.html 200` is meant for a single-page app, whose scripts must still be served.
  const isFallback = pattern.endsWith(SPLAT) && marked === path && INDEX_PAGE.test(path);
  return { pattern, kind: isFallback ? RuleKind.fallback : kind, values: [marked] };
}

/** Reads `_redirects`, in Cloudflare Pages' syntax. The topmost rule for a path wins. */
export function readRedirects(bytes: Uint8Array, onMistake: OnMistake): Rule[] {
  const list = new RuleList();
  const exact = new Map<string, number>();
  const wild = new Map<Rule, number>();
  readRuleLines(bytes, onMistake, (line, lineNumber) => {
    const rule = readRule(line);
    const { pattern } = rule;
    const isWild = hasWildcard(pattern);
    const covers = (other: Rule): boolean =>
      other.pattern === pattern ||
      (!isWild && other.kind !== RuleKind.fallback && !!matchPattern(other.pattern, pattern));
    const earlier = exact.get(pattern) ?? [...wild].find(([other]) => covers(other))?.[1];
    if (earlier) throw new RuleMistake(`line ${earlier} already takes its path`);
    if (isWild ? wild.size === MAX_WILDCARD_RULES : exact.size === MAX_EXACT_RULES) {
      throw new RuleMistake(
        `there can be ${MAX_EXACT_RULES} rules without a wildcard, and ${MAX_WILDCARD_RULES} with one`,
      );
    }
    list.add(rule);
    if (isWild) wild.set(rule, lineNumber);
    else exact.set(pattern, lineNumber);
  });
  return list.rules;
}
