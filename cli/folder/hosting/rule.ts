import { decodeLines } from "../../../device/common/config/text-file.ts";
import {
  BUCKET_COUNT,
  bucketOf,
  FIRST_LINE_BYTES,
  MAX_RULE_BYTES,
  NUMBER_DIGITS,
  PLACEHOLDER,
  RULES_FORMAT,
  RuleKind,
  SPLAT,
} from "../../../device/common/site-rules.ts";

const MAX_LINE_BYTES = 2000;
/** For each of the two files. The chip reads these rules at every request. */
const MAX_ORDERED_BYTES = 16_384;
const WILDCARD = new RegExp(`[${PLACEHOLDER}${SPLAT}]`);

/** One line of the chip's rules file. */
export interface Rule {
  /** A decoded path, perhaps with wildcards. */
  readonly pattern: string;
  /** A `RuleKind`, or a status. */
  readonly kind: string;
  readonly values: readonly string[];
}

/** Its message completes "line 3 is left out: ". */
export class RuleMistake extends Error {}

export type OnMistake = (lineNumber: number, message: string) => void;

/** Calls `read` for each line that is not blank or a comment. A mistake costs only its own line. */
export function readRuleLines(
  bytes: Uint8Array,
  onMistake: OnMistake,
  read: (line: string, lineNumber: number) => void,
): void {
  for (const [index, text] of [...decodeLines(bytes)].entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith("#")) continue;
    try {
      read(line, index + 1);
    } catch (error) {
      if (!(error instanceof RuleMistake)) throw error;
      onMistake(index + 1, error.message);
    }
  }
}

/** Throws for a line that was cut, or is not the text that its author saw. */
export function checkLine(line: string): void {
  if (Buffer.byteLength(line) > MAX_LINE_BYTES) throw new RuleMistake(`it has over ${MAX_LINE_BYTES} bytes`);
  if (line.includes("\ufffd")) throw new RuleMistake("it is not UTF-8. Save the file as UTF-8");
  if (/(?!\t)\p{Cc}/u.test(line)) throw new RuleMistake("it holds a control character");
}

export function hasWildcard(pattern: string): boolean {
  return WILDCARD.test(pattern);
}

/** Whether the rule's place among the others matters. One that does not is found by its path alone. */
function isOrdered({ pattern, kind }: Rule): boolean {
  return kind === RuleKind.header || hasWildcard(pattern);
}

function formatRule({ pattern, kind, values }: Rule): Buffer {
  const at = `${pattern}${SPLAT}`.search(WILDCARD);
  return Buffer.from(`${[pattern.slice(0, at), pattern.slice(at), kind, ...values].join("\t")}\n`);
}

/** One file's rules, within what the chip can read. */
export class RuleList {
  readonly rules: Rule[] = [];
  #orderedBytes = 0;

  add(rule: Rule): void {
    const { length } = formatRule(rule);
    if (length > MAX_RULE_BYTES) throw new RuleMistake(`its rule takes over ${MAX_RULE_BYTES} bytes`);
    if (isOrdered(rule) && this.#orderedBytes + length > MAX_ORDERED_BYTES) {
      throw new RuleMistake("the rules that every request must pass would take over 16 KiB");
    }
    if (isOrdered(rule)) this.#orderedBytes += length;
    this.rules.push(rule);
  }
}

/** The file that `site-rules.ts` describes. */
export function formatRules(rules: readonly Rule[]): Uint8Array {
  const sections = Array.from({ length: BUCKET_COUNT + 1 }, (): Buffer[] => []);
  for (const rule of rules) {
    sections[isOrdered(rule) ? BUCKET_COUNT : bucketOf(rule.pattern)]?.push(formatRule(rule));
  }
  const longest = sections.flat().reduce((most, line) => Math.max(most, line.length), 0);
  const bodies = sections.map((lines) => Buffer.concat(lines));
  let end = FIRST_LINE_BYTES;
  const numbers = [Number(rules.some(({ kind }) => kind === "200")), longest, end];
  for (const body of bodies) {
    end += body.length;
    numbers.push(end);
  }
  const digits = numbers.map((number) => number.toString(36).padStart(NUMBER_DIGITS, "0"));
  return Buffer.concat([Buffer.from(`${RULES_FORMAT}${digits.join("")}\n`), ...bodies]);
}
