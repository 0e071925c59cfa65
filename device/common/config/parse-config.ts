import { BOARD_NAMES, type BoardSpec, ESP32, findBoard } from "../boards.ts";
import { describeError } from "../errors.ts";
import { CONFIG_KEYS, type Config, DEFAULT_CONFIG, PIN_KEYS, SETTINGS } from "./keys.ts";
import type { ConfigValue } from "./setting.ts";
import { bareText, isQuoted, splitSetting } from "./syntax.ts";
import { decodeLines } from "./text-file.ts";
import { limited } from "./values.ts";

export const MAX_CONFIG_BYTES = 12_288;
const MAX_LINE_LENGTH = 512;
const MAX_PROBLEMS = 8;
/** For the tools, and so no setting: a chip knows what it is. */
const BOARD_KEY = "board";

/** HelloESP's settings for features that chipsite does not have. They are no mistake. */
const RETIRED_KEYS: readonly string[] = Object.freeze([
  "worker_exclusive",
  "shelly_url",
  "cost_per_kwh",
  "co2_per_kwh",
]);

export interface ConfigProblem {
  /** From 1. */
  readonly line: number;
  /** Never quotes a value, which could be a secret. */
  readonly message: string;
  /** The setting is used as written, which may well be what was meant. */
  readonly isWarning?: true;
}

export interface ParsedConfig {
  /** A setting with a mistake keeps its default. */
  readonly config: Config;
  readonly problems: readonly ConfigProblem[];
}

export function describeProblem({ line, message }: ConfigProblem): string {
  return `config.txt line ${line}: ${message}`;
}

/** The problems that are reason to refuse a file. */
export function findMistakes(bytes: Uint8Array, board?: BoardSpec): ConfigProblem[] {
  return parseConfig(bytes, board).problems.filter(({ isWarning }) => !isWarning);
}

export function isConfigKey(name: string): name is keyof Config {
  return CONFIG_KEYS.includes(name as keyof Config);
}

/** A name that is no word may be a secret, so it is not repeated. */
function describeUnknown(name: string): string {
  if (!/^[a-z_ -]{1,24}$/.test(name)) return "unknown setting";
  const letters = name.replace(/[_ -]/g, "");
  const meant = CONFIG_KEYS.filter((key) => {
    const known = key.replaceAll("_", "");
    return letters.length > 3 && (letters.startsWith(known) || known.includes(letters));
  });
  return `unknown setting "${name}"${meant.length === 1 ? `; write ${meant[0]}` : ""}`;
}

/** What looks like syntax in a name or password, where it is not. */
function literalWarning(key: keyof Config, text: string): string | undefined {
  if (isQuoted(text)) {
    const inner = text.slice(1, -1);
    const cure =
      inner === inner.trim() ? "remove them unless they are" : "to keep a space, quote the whole line";
    return `the quotes count as part of ${key}; ${cure}`;
  }
  // A passphrase may well hold " # ".
  const isComment = /(\t|\s\s)#/.test(text) || (!key.endsWith("_pass") && /\s#\s/.test(text));
  return isComment
    ? `the # and what follows count as part of ${key}; give a comment its own line`
    : undefined;
}

function boardOf(text: string): BoardSpec | undefined {
  return findBoard(bareText(text, undefined));
}

/** The board that a `config.txt` says it is for, which is the ESP32 unless it has a `board` line. */
export function boardNamedIn(bytes: Uint8Array): BoardSpec {
  let board = ESP32;
  for (const line of decodeLines(bytes.subarray(0, MAX_CONFIG_BYTES))) {
    const setting = splitSetting(line);
    if (setting?.[0] === BOARD_KEY) board = boardOf(setting[1]) ?? board;
  }
  return board;
}

class ConfigReader {
  readonly values: Record<keyof Config, ConfigValue>;
  readonly problems: ConfigProblem[] = [];
  readonly #lines: Partial<Record<keyof Config, number>> = {};
  readonly #board: BoardSpec;
  readonly #defaults: Config;

  constructor(board: BoardSpec) {
    this.#board = board;
    this.#defaults = { ...DEFAULT_CONFIG, ...board.defaultPins };
    this.values = { ...this.#defaults };
  }

  complain(line: number, message: string, isWarning?: true): void {
    const problem = { line, message, ...(isWarning && { isWarning }) };
    const last = this.problems[MAX_PROBLEMS];
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
    // One more stands for all the rest, and warnings must not hide a mistake.
    else if (!last || (last.isWarning && !isWarning))
      this.problems[MAX_PROBLEMS] = {
        ...problem,
        message: `${message} (any further problems are not listed)`,
      };
  }

  read(line: number, name: string, text: string): void {
    if (isConfigKey(name)) this.#set(line, name, bareText(text, SETTINGS[name].syntax));
    else if (name === BOARD_KEY) {
      if (text !== "" && !boardOf(text)) this.complain(line, `${BOARD_KEY} must be one of ${BOARD_NAMES}`);
    } else if (name === "") this.complain(line, "expected key=value, or # before a comment");
    else if (!RETIRED_KEYS.includes(name)) this.complain(line, describeUnknown(name));
  }

  checkPairs(): void {
    for (const key of CONFIG_KEYS) {
      const { needs = "", initial } = SETTINGS[key];
      if (isConfigKey(needs) && this.values[key] !== initial && this.values[needs] === DEFAULT_CONFIG[needs])
        this.complain(this.#lines[key] ?? 1, `${key} needs ${needs} too`);
    }
    for (const key of PIN_KEYS) {
      const pin = this.values[key];
      const line = this.#lines[key];
      const rival = PIN_KEYS.find((other) => other !== key && this.values[other] === pin);
      if (line === undefined || pin === null || !rival || pin === this.#defaults[key]) continue;
      this.complain(line, `${key} cannot be used: pin ${pin} is also ${rival}`);
      this.values[key] = this.#defaults[key];
    }
  }

  #set(line: number, key: keyof Config, text: string): void {
    const { syntax, maxBytes = MAX_LINE_LENGTH, read = String, warn } = SETTINGS[key];
    const doubt = warn?.(text);
    const warning = syntax === "literal" ? literalWarning(key, text) : doubt && `${key} ${doubt}`;
    if (warning) this.complain(line, warning, true);
    try {
      if (text.includes("\ufffd"))
        throw new Error("has a character that is not UTF-8; save the file as UTF-8");
      this.values[key] = text === "" ? this.#defaults[key] : read(limited(text, maxBytes), this.#board);
      this.#lines[key] = line;
    } catch (error) {
      this.complain(line, `${key} ${describeError(error)}`);
    }
  }
}

/** Reads `config.txt`. It never throws: what is wrong comes back as problems. */
export function parseConfig(bytes: Uint8Array, board = boardNamedIn(bytes)): ParsedConfig {
  const reader = new ConfigReader(board);
  let number = 0;
  if (bytes.length > MAX_CONFIG_BYTES)
    reader.complain(1, `the file is longer than ${MAX_CONFIG_BYTES} bytes`);
  else {
    for (const line of decodeLines(bytes)) {
      if (++number === 1 && line.startsWith("{\\rtf")) {
        reader.complain(1, "the file is rich text; save it as plain text");
        break;
      }
      const setting = splitSetting(line);
      if (!setting) continue;
      if (line.length > MAX_LINE_LENGTH) reader.complain(number, `longer than ${MAX_LINE_LENGTH} characters`);
      else reader.read(number, setting[0], setting[1]);
    }
  }
  reader.checkPairs();
  return { config: reader.values as Config, problems: reader.problems };
}
