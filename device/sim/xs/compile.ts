import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { availableParallelism, homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { SetupError } from "../../host/errors.ts";

const PLATFORMS: Partial<Record<NodeJS.Platform, string>> = { linux: "lin", darwin: "mac" };
const LOCK_POLL_MS = 250;
const LOCK_STALE_MS = 15 * 60_000;

/** Fetched on first use. As a dependency, its script would add a minute to every install. */
const PACKAGE = "@agoric/xsnap";
const VERSION = "0.15.0";
const SHA512 = "ZBm4DZxbtfacxMHVVdJjZi0Y8zOxN77vpu1WwI5RWfPkaRh0aHkz/dVdTGKXalDNzWfz183lljKxlxl3/h0n+A==";

const run = promisify(execFile);

/** One place for every checkout. */
function binaryPath(): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return join(cache, "chipsite", `xsnap-${VERSION}-${process.platform}-${process.arch}`);
}

/** Why XS cannot run on this computer, if it cannot. */
export function findXsObstacle(): string | undefined {
  if (!PLATFORMS[process.platform])
    return "The XS engine builds only on Linux and macOS. On Windows, use WSL.";
  if (fs.existsSync(binaryPath())) return undefined;
  if (["cc", "make"].every((tool) => spawnSync(tool, ["--version"]).status === 0)) return undefined;
  return (
    "The XS engine is compiled on first use, which needs a C compiler (cc) and make. Install them with " +
    "`apt install build-essential` or `xcode-select --install`, or use --engine node."
  );
}

async function fetchSources(scratch: string): Promise<string> {
  const pack = ["pack", `${PACKAGE}@${VERSION}`, "--prefer-offline", "--json"];
  const [{ filename }] = JSON.parse((await run("npm", pack, { cwd: scratch, maxBuffer: 2 ** 26 })).stdout);
  const hash = createHash("sha512").update(fs.readFileSync(join(scratch, filename)));
  if (hash.digest("base64") !== SHA512) throw new Error(`${filename} is not the package that was expected`);
  await run("tar", ["-xzf", filename], { cwd: scratch });
  return join(scratch, "package");
}

async function compile(binary: string): Promise<void> {
  const platform = PLATFORMS[process.platform] ?? "";
  const scratch = fs.mkdtempSync(join(tmpdir(), "xsnap-"));
  // The sources are named by relative paths, since make cannot cope with a space in the checkout's.
  const settings = [
    "GOAL=release",
    "MODDABLE=../../../../moddable",
    "TLS_DIR=../../sources",
    `BUILD_DIR=${scratch}`,
    `XSNAP_VERSION=${VERSION}`,
    'CC=cc "-D__has_builtin(x)=1"',
  ];
  try {
    fs.mkdirSync(join(scratch, "tmp", platform, "release", "xsnap-worker"), { recursive: true });
    fs.mkdirSync(join(scratch, "bin", platform, "release"), { recursive: true });
    await run("make", [`-j${availableParallelism()}`, "-f", "xsnap-worker.mk", ...settings], {
      cwd: join(await fetchSources(scratch), "xsnap-native", "xsnap", "makefiles", platform),
      maxBuffer: 2 ** 26,
    });
    const draft = `${binary}.${process.pid}`;
    fs.copyFileSync(join(scratch, "bin", platform, "release", "xsnap-worker"), draft);
    fs.renameSync(draft, binary);
  } catch (error) {
    throw new SetupError(`The XS engine did not compile:\n${(error as Error).message.slice(-2000)}`);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function isHeld(lock: string): boolean {
  try {
    const holder = Number(fs.readlinkSync(lock));
    return process.kill(holder, 0) && Date.now() - fs.lstatSync(lock).mtimeMs < LOCK_STALE_MS;
  } catch {
    return false;
  }
}

/** The lock only saves work. Two that compile at once would each put a whole binary in place. */
function tryLock(lock: string): boolean {
  try {
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    if (!isHeld(lock)) fs.rmSync(lock, { force: true });
    return false;
  }
}

/** The path of the XS binary, compiled now if this computer has none yet. */
export async function ensureXs(onProgress: (line: string) => void): Promise<string> {
  const obstacle = findXsObstacle();
  if (obstacle) throw new SetupError(obstacle);
  const binary = binaryPath();
  if (fs.existsSync(binary)) return binary;

  onProgress("Compiling the XS engine, once. This takes about a minute.");
  fs.mkdirSync(dirname(binary), { recursive: true });
  const lock = `${binary}.lock`;
  while (!tryLock(lock)) await sleep(LOCK_POLL_MS);
  try {
    if (!fs.existsSync(binary)) await compile(binary);
  } finally {
    fs.rmSync(lock, { force: true });
  }
  return binary;
}
