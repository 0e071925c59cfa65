import { replaceEach } from "@chipsite/shared/text";
import { describeError } from "../errors.ts";
import { type Config, DEFAULT_CONFIG } from "./keys.ts";
import { PIN_KEYS } from "./pins.ts";
import { decodeLines } from "./text-file.ts";
import { type ConfigValue, isLiteral, parseValue } from "./values.ts";

export const MAX_CONFIG_BYTES = 12_288;
const MAX_LINE_LENGTH = 512;
const MAX_PROBLEMS = 8;

/** HelloESP's settings for features that chipsite does not have. They are no mistake. */
const RETIRED_KEYS: readonly string[] = Object.freeze([
  "worker_exclusive",
  "shelly_url",
  "cost_per_kwh",
  "co2_per_kwh",
]);
const QUOTES_WARNING = "the quotes count as part of";

export interface ConfigProblem {
  /** From 1. */
  readonly line: number;
  /** Never quotes a value, which could be a secret. */
  readonly message: string;
}

export interface ParsedConfig {
  /** A setting with a mistake keeps its default. */
  readonly config: Config;
  readonly problems: readonly ConfigProblem[];
}

export function describeProblem({ line, message }: ConfigProblem): string {
  return `config.txt line ${line}: ${message}`;
}

/** Quotes around a password may be meant, so they stop nothing. */
export function isMereWarning(message: string): boolean {
  return message.includes(QUOTES_WARNING);
}

/** The problems that are reason to refuse a file. */
export function findMistakes(bytes: Uint8Array): ConfigProblem[] {
  return parseConfig(bytes).problems.filter(({ message }) => !isMereWarning(message));
}

export function isConfigKey(name: string): name is keyof Config {
  return Object.keys(DEFAULT_CONFIG).includes(name);
}

/** Splits `key = value`. Undefined for a blank line or a comment; the key is empty where there is no `=`. */
export function splitSetting(line: string): readonly [key: string, text: string] | undefined {
  const content = replaceEach(line, /[^\t -~\u0080-\u{10ffff}]/gu, "").trim();
  if (content === "" || /^(#|;|\/\/)/.test(content)) return undefined;
  const equals = content.indexOf("=");
  return [content.slice(0, Math.max(0, equals)).trim().toLowerCase(), content.slice(equals + 1).trim()];
}

function withoutQuotes(text: string): string {
  return /^["'“‘]/.test(text) && /.["'”’]$/u.test(text) ? text.slice(1, -1) : text;
}

/** Free text may hold ` #`; anywhere else it starts a comment. */
function tidy(key: keyof Config, text: string): string {
  if (isLiteral(key)) return text;
  const isFreeText = key === "site_title" || key === "site_description" || key === "location";
  const comment = isFreeText ? -1 : text.search(/(^|\s)#/);
  return withoutQuotes(comment < 0 ? text : text.slice(0, comment).trimEnd());
}

class ConfigReader {
  readonly values: Record<keyof Config, ConfigValue> = { ...DEFAULT_CONFIG };
  readonly problems: ConfigProblem[] = [];
  readonly #lines: Partial<Record<keyof Config, number>> = {};

  complain(line: number, message: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ line, message });
  }

  read(line: number, name: string, text: string): void {
    if (isConfigKey(name)) this.#set(line, name, tidy(name, text));
    else if (name === "") this.complain(line, "expected key=value, or # before a comment");
    else if (!RETIRED_KEYS.includes(name)) {
      this.complain(line, /^[a-z_ -]{1,24}$/.test(name) ? `unknown setting "${name}"` : "unknown setting");
    }
  }

  checkPairs(): void {
    this.#require("worker_url", "worker_key");
    this.#require("latitude", "longitude");
    this.#require("longitude", "latitude");
    for (const key of PIN_KEYS) {
      const pin = this.values[key];
      const line = this.#lines[key];
      const rival = PIN_KEYS.find((other) => other !== key && this.values[other] === pin);
      if (line === undefined || pin === null || !rival || pin === DEFAULT_CONFIG[key]) continue;
      this.complain(line, `${key} cannot be used: pin ${pin} is also ${rival}`);
      this.values[key] = DEFAULT_CONFIG[key];
    }
  }

  #set(line: number, key: keyof Config, text: string): void {
    try {
      if (text.includes("\ufffd"))
        throw new Error("has a character that is not UTF-8; save the file as UTF-8");
      this.values[key] = text === "" ? DEFAULT_CONFIG[key] : parseValue(key, text);
      this.#lines[key] = line;
      if (isLiteral(key) && withoutQuotes(text) !== text) {
        this.complain(line, `${QUOTES_WARNING} ${key}; remove them unless they are`);
      }
    } catch (error) {
      this.complain(line, `${key} ${describeError(error)}`);
    }
  }

  #require(key: keyof Config, partner: keyof Config): void {
    if (this.values[key] !== DEFAULT_CONFIG[key] && this.values[partner] === DEFAULT_CONFIG[partner]) {
      this.complain(this.#lines[key] ?? 1, `${key} needs ${partner} too`);
    }
  }
}

/** Reads `config.txt`. It never throws: what is wrong comes back as problems. */
export function parseConfig(bytes: Uint8Array): ParsedConfig {
  const reader = new ConfigReader();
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
