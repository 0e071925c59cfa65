import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { SourceMap } from "node:module";
import { basename, dirname, resolve } from "node:path";
import { parse } from "acorn";
import { type BuildFailure, build, type Message, type Plugin } from "esbuild";
import { SetupError } from "../errors.ts";
import { listApiExports } from "./api-module.ts";
import { findDifferences } from "./chip-differences.ts";
import { type Finding, findMissingGlobals } from "./missing-globals.ts";
import { API, CONSOLE_MODULE, providedModules, SITE } from "./provided.ts";

const ENTRY_NAME = "chipsite:entry";
const NEEDS_A_DEFAULT =
  "It needs a default export that is a function: export default function (site: Site) { … }";
const CALL_THE_DEFAULT = `if (typeof $1 !== "function") throw "${NEEDS_A_DEFAULT}"; return ($1)(${SITE});`;
/** Many packages, lodash among them, have this, and the chip cannot compile it. */
const OLD_WAY_TO_THE_GLOBAL = /(new )?\bFunction\("return this"\)\(\)/g;
const HASH_LENGTH = 16;
const READS_A_CLASS_NAME = /\b(constructor|target|_?[A-Z]\w*)\.name\b/;

/** An owner's `app.ts` with all that it imports. The simulator and the image run this same code. */
export interface AppBundle {
  /**
   * A function, `(api: (name: string) => unknown, site: Site) => unknown`, that runs the modules and then the default
   * export. Whatever a module makes while the image is built would be frozen in flash, so nothing runs until boot.
   */
  readonly code: string;
  readonly hash: string;
  /** See `BuiltApp`. */
  readonly words: string;
  /** What it asks of `api`. */
  readonly imports: readonly string[];
  /** The globals that it names and the chip lacks. */
  readonly missingGlobals: readonly string[];
  /** The source of each line of `code`, such as `app.ts:12`, or "". */
  readonly places: readonly string[];
  /** The full path of each file that went into it. */
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

/** The app cannot be built. Each line of the message names a file, a line and a mistake. */
export class AppMistakes extends SetupError {
  /** The full path of each file that was read. */
  readonly files: readonly string[];
  /** The full path of each file that is imported and not there. */
  readonly missing: readonly string[];

  constructor(lines: readonly string[], files: readonly string[], missing: readonly string[] = []) {
    super([...new Set(lines)].join("\n"));
    this.files = files;
    this.missing = missing;
  }
}

function describe({ text, location }: Message, name: string): string {
  if (location?.file.endsWith(ENTRY_NAME) && text.includes('"default"')) {
    return `${name}: ${NEEDS_A_DEFAULT}`;
  }
  const reason = text
    .replace(/^Top-level await .*/, "Move this await into the default export, which may be async.")
    .replace("provided:", "");
  return `${location ? `${location.file}:${location.line}` : name}: ${reason}`;
}

async function compile(folder: string, name: string, keepNames: boolean) {
  const files: string[] = [];
  // A build that fails has no other list of its inputs.
  const listFiles: Plugin = {
    name: "list-files",
    setup: (hooks) => hooks.onLoad({ filter: /./, namespace: "file" }, ({ path }) => void files.push(path)),
  };
  try {
    const result = await build({
      stdin: {
        contents: `import setup from ${JSON.stringify(`./${name}`)}; ${API}.setup = setup;`,
        resolveDir: folder,
        sourcefile: ENTRY_NAME,
      },
      absWorkingDir: folder,
      outfile: "app.js",
      write: false,
      bundle: true,
      format: "esm",
      target: "es2022",
      supported: { "top-level-await": false, "import-meta": false, "dynamic-import": false },
      define: { "process.env.NODE_ENV": '"production"', global: "globalThis" },
      inject: [CONSOLE_MODULE],
      plugins: [providedModules(await listApiExports()), listFiles],
      keepNames,
      legalComments: "none",
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
    });
    return { ...result, files };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    throw new AppMistakes(
      errors.map((message) => describe(message, name)),
      files,
      errors.flatMap(({ text, location }) => {
        const path = /^Could not resolve "(\..*)"$/.exec(text)?.[1];
        return path && location ? resolve(folder, location.file, "..", path) : [];
      }),
    );
  }
}

function listPlaces(body: string, map: SourceMap): string[] {
  return body.split("\n").map((text, index) => {
    const entry = map.findEntry(index, text.search(/\S|$/));
    const isOwn = "originalSource" in entry && entry.generatedLine === index;
    return isOwn &&
      !entry.originalSource.includes("chipsite:") &&
      !entry.originalSource.startsWith("provided:")
      ? `${decodeURIComponent(entry.originalSource)}:${entry.originalLine + 1}`
      : "";
  });
}

function listWords(body: string, places: readonly string[]): string {
  const own = body.split("\n").filter((_, index) => !places[index]?.includes("node_modules/"));
  return `\n${[...new Set(own.join(" ").match(/[\w-]+/g))].join("\n")}\n`;
}

/** Bundles `file`, and throws `AppMistakes` for what does not compile or cannot work on the chip. */
export async function bundleApp(file: string): Promise<AppBundle> {
  const folder = realpathSync(dirname(file));
  const name = basename(file);
  const plain = await compile(folder, name, false);
  // The bundler renames some classes and functions. Restoring every name takes heap, so only code that asks pays.
  const readsNames = READS_A_CLASS_NAME.test(plain.outputFiles[1]?.text ?? "");
  const { outputFiles, files, warnings } = readsNames ? await compile(folder, name, true) : plain;
  const [map = "", body = ""] = outputFiles.map(({ text }) => text);
  const started = body
    .replaceAll(OLD_WAY_TO_THE_GLOBAL, "globalThis")
    .replace(/^chipsite\$api\.setup = (.*);\n$/m, CALL_THE_DEFAULT);
  // esbuild takes a file that exports nothing for CommonJS, and so misses that it has no default.
  if (/^chipsite\$api\.setup = (void 0|import_app\.default);/m.test(body))
    throw new AppMistakes([`${name}: ${NEEDS_A_DEFAULT}`], files);
  const code = `function (${API}, ${SITE}) { "use strict"; ${started}\n}`;
  const places = listPlaces(body, new SourceMap(JSON.parse(map)));

  const program = parse(`(${code})`, { ecmaVersion: "latest", locations: true });
  const missing = findMissingGlobals(program);
  const { unbuildable, failing, differing } = findDifferences(program);
  const failures = [...missing.filter(({ isOptional }) => !isOptional), ...failing];
  const say = ({ line, message }: Finding): string => `${places[line - 1] || name}: ${message}`;
  // Much of a package never runs, so there a failure is only a warning.
  const isOwn = ({ line }: Finding): boolean => !places[line - 1]?.includes("node_modules/");
  const mistakes = [...unbuildable, ...failures.filter(isOwn)].sort((a, b) => a.line - b.line);
  if (mistakes.length > 0) throw new AppMistakes(mistakes.map(say), files);
  // One line for each cause, since a package may repeat it a hundred times.
  const doubts = new Map(
    [...failures, ...differing]
      .reverse()
      .map((it) => [isOwn(it) ? it.message : `package ${it.message.replace(/^\w+\(\)/, "")}`, say(it)]),
  );

  return {
    code,
    // Without the comments that name each module, which differ from one package manager to the next.
    hash: createHash("sha256")
      .update(code.replace(/\/\/ \S*node_modules\/.*/g, ""))
      .digest("hex")
      .slice(0, HASH_LENGTH),
    words: listWords(body, places),
    imports: [...body.matchAll(/chipsite\$api\("(\w+)"\)/g)].flatMap(([, imported]) => imported ?? []),
    missingGlobals: [...new Set(missing.map((use) => use.name))],
    places,
    files,
    warnings: [...warnings.map((message) => describe(message, name)), ...[...doubts.values()].reverse()],
  };
}
