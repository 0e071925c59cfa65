import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

const CONDA_PACKAGE = "nodejs=22.22.3";
const NPM_VERSION = "22.23.3";
const IS_WINDOWS = process.platform === "win32";

/**
 * wrangler needs 22.19. From 23.6, as there, Node runs a checkout's TypeScript.
 * @param {string} version
 */
export function isNewEnough(version) {
  const [major = 0, minor = 0] = version.replace("v", "").split(".").map(Number);
  return major > 23 || (major === 23 && minor >= 6) || (major === 22 && minor >= 19);
}

/** @param {string} program */
function isFitNode(program) {
  return isNewEnough(spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "");
}

/**
 * Where a newer Node may come from, the best first.
 * @param {string} cache
 */
function listSources(cache) {
  const conda = join(cache, "node-conda");
  const npm = join(cache, "node-npm");
  const { platform, arch } = process;
  const name = `node-${platform === "darwin" && arch === "arm64" ? "bin-" : ""}${IS_WINDOWS ? "win" : platform}-${arch}`;
  return [
    {
      origin: "conda-forge",
      node: IS_WINDOWS ? join(conda, "node.exe") : join(conda, "bin", "node"),
      tool: "micromamba",
      args: [
        "create",
        "--yes",
        "--quiet",
        "--prefix",
        conda,
        "--override-channels",
        "-c",
        "conda-forge",
        CONDA_PACKAGE,
      ],
    },
    {
      origin: `the npm package ${name}`,
      node: join(npm, "node_modules", name, "bin", IS_WINDOWS ? "node.exe" : "node"),
      tool: "npm",
      // Under `npm install --global`, a script inherits that flag.
      args: [
        "install",
        "--global=false",
        "--prefix",
        npm,
        "--no-save",
        "--ignore-scripts",
        "--silent",
        `${name}@${NPM_VERSION}`,
      ],
    },
  ];
}

/**
 * @param {string} tool
 * @param {string[]} args
 * @param {import("node:child_process").StdioOptions} stdio
 */
function succeeds(tool, args, stdio) {
  // On Windows npm is a batch file, which only a shell starts.
  const words = IS_WINDOWS ? args.map((arg) => `"${arg}"`) : args;
  return spawnSync(tool, words, { stdio, shell: IS_WINDOWS }).status === 0;
}

/** A Node that can run chipsite: this one if it can, or else one that is fetched once. Exits if there is none. */
export function findNode(version = process.versions.node) {
  if (isNewEnough(version)) return process.execPath;
  const cache = resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "chipsite");
  const sources = listSources(cache);
  const known = sources.find(({ node }) => isFitNode(node));
  if (known) return known.node;
  for (const { origin, node, tool, args } of sources) {
    if (!succeeds(tool, ["--version"], "ignore")) continue;
    console.error(
      `chipsite cannot run on Node ${version}. Fetching Node 22 from ${origin} into ${cache}, once.`,
    );
    if (succeeds(tool, args, ["ignore", 2, 2]) && isFitNode(node)) return node;
  }
  console.error(
    `chipsite cannot run on Node ${version}, and could not fetch another. Install Node 22.19 or later.`,
  );
  return process.exit(1);
}
