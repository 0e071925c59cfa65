import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";

export const SDK_VERSION = "8.2.3";
export const IDF_VERSION = "6.0.2";
const GUIDES = "https://github.com/Moddable-OpenSource/moddable/blob/public/documentation";
const INSTALL_SDK = `Install Moddable SDK ${SDK_VERSION}: ${GUIDES}/Moddable%20SDK%20-%20Getting%20Started.md`;
const INSTALL_IDF = `Install ESP-IDF ${IDF_VERSION}, with the tag v${IDF_VERSION} in place of v6.0, and run its export script in this shell: ${GUIDES}/devices/esp32.md`;

/** A failure whose message says all that its reader needs. */
export class BuildError extends Error {}

export interface Sdk {
  readonly folder: string;
  readonly version: string;
  /** The environment to run its tools in. */
  readonly env: NodeJS.ProcessEnv;
}

function isOnPath(command: string, env: NodeJS.ProcessEnv): boolean {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter);
  return folders.some((folder) =>
    ["", ".exe", ".bat"].some((end) => existsSync(join(folder, command + end))),
  );
}

/** The Moddable SDK that `MODDABLE` names. Throws a `BuildError` that says what is missing. */
export function findSdk(env: NodeJS.ProcessEnv = process.env): Sdk {
  const folder = env.MODDABLE;
  if (!folder)
    throw new BuildError(`MODDABLE is not set, so there is no Moddable SDK to use.\n${INSTALL_SDK}`);
  const versionFile = join(folder, "tools", "VERSION");
  if (!existsSync(versionFile)) {
    throw new BuildError(`MODDABLE is ${folder}, which holds no Moddable SDK.\n${INSTALL_SDK}`);
  }
  const host = process.platform === "darwin" ? "mac" : process.platform === "win32" ? "win" : "lin";
  const tools = join(folder, "build", "bin", host, "release");
  if (!isOnPath("mcconfig", { PATH: tools })) {
    throw new BuildError(
      `The SDK's tools are not in ${tools}: its installation is unfinished.\n${INSTALL_SDK}`,
    );
  }
  const PATH = tools + delimiter + (env.PATH ?? env.Path ?? "");
  return { folder, version: readFileSync(versionFile, "utf8").trim(), env: { ...env, PATH } };
}

/** The SDK's guide installs 6.0, which lacks a setting of the card's driver and has another mbedTLS. */
function checkIdfVersion(folder: string): void {
  const file = join(folder, "tools", "cmake", "version.cmake");
  if (!existsSync(file))
    throw new BuildError(`IDF_PATH is ${folder}, which holds no ESP-IDF.\n${INSTALL_IDF}`);
  const version = (readFileSync(file, "utf8").match(/(?<=IDF_VERSION_[A-Z]+ )\d+/g) ?? []).join(".");
  if (version.startsWith("6.0.") && version.localeCompare(IDF_VERSION, "en", { numeric: true }) >= 0) return;
  throw new BuildError(
    `The firmware needs ESP-IDF ${IDF_VERSION}, not ${version}. Run this in ${folder}, then its install and export scripts:\n` +
      `git fetch --tags && git checkout v${IDF_VERSION} && git submodule update --init --recursive`,
  );
}

/** Throws a `BuildError` unless the right ESP-IDF and its compiler can be run. */
export function checkEspIdf({ env }: Sdk, target = "esp32"): void {
  if (!env.IDF_PATH)
    throw new BuildError(`IDF_PATH is not set, so there is no ESP-IDF to use.\n${INSTALL_IDF}`);
  checkIdfVersion(env.IDF_PATH);
  const missing = ["idf.py", `xtensa-${target}-elf-gcc`].filter((command) => !isOnPath(command, env));
  if (missing.length > 0) throw new BuildError(`Not on the PATH: ${missing.join(", ")}.\n${INSTALL_IDF}`);
}

export interface RunOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly onOutput?: (text: string) => void;
}

/** Resolves to all that the command printed, or throws a `BuildError` with the end of it. */
export function run(command: string, args: readonly string[], options: RunOptions = {}): Promise<string> {
  // On Windows mcconfig is a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  const child = spawn(command, shell ? args.map((arg) => `"${arg}"`) : args, { ...options, shell });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      options.onOutput?.(text);
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(new BuildError(`Cannot run ${command}: ${error.message}`)));
    child.on("close", (code) => {
      const ending = options.onOutput ? "." : `:\n${output.slice(-4000)}`;
      if (code === 0) resolve(output);
      else reject(new BuildError(`${command} failed${ending}`));
    });
  });
}
