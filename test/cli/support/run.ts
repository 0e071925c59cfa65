import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { format } from "node:util";
import { expect, onTestFinished, vi } from "vitest";
import { COMMANDS } from "../../../cli/commands.ts";
import { runCli } from "../../../cli/core/run.ts";
import { parseConfig } from "../../../device/common/config/parse-config.ts";
import { temporaryFolder } from "../../../device/sim/testing/probe.ts";

export const ROOT = join(import.meta.dirname, "../../..");
export const BIN = join(ROOT, "cli/bin/chipsite.js");
export const FREE_PORTS = ["--port", "0", "--lan-port", "0", "--workbench-port", "0"];

function outcome(code, out, err) {
  return { code, out, err, json: () => JSON.parse(out) };
}

/** Runs a command line in this process, which spares a start of Node. */
export async function chipsite(...words) {
  const [out, err] = [[], []];
  const spies = [
    vi.spyOn(console, "log").mockImplementation((...args) => void out.push(format(...args))),
    vi.spyOn(console, "error").mockImplementation((...args) => void err.push(format(...args))),
  ];
  try {
    return outcome(await runCli(words, COMMANDS), out.join("\n"), err.join("\n"));
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** Starts a program that has a home of its own, no Cloudflare sign-in and no way past loopback. */
export function start(command, args, { cwd, env = {}, input = "" } = {}) {
  const home = env.HOME ?? temporaryFolder();
  const NODE_OPTIONS = `--require ${JSON.stringify(join(import.meta.dirname, "loopback-only.cjs"))}`;
  const child = spawn(command, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: home, NO_COLOR: "1", NODE_OPTIONS, ...env },
  });
  onTestFinished(() => void child.kill());
  child.stdin.on("error", () => {}).end(input);
  const running = { child, out: "", err: "" };
  child.stdout.on("data", (chunk) => (running.out += chunk));
  child.stderr.on("data", (chunk) => (running.err += chunk));
  const ended = once(child, "close").then(([code]) => {
    expect(running.err).not.toContain("A test may not look up");
    return outcome(code, running.out, running.err);
  });
  return Object.assign(running, { ended });
}

/** Runs the command as its own process. */
export function spawnChipsite(words, options) {
  return start(process.execPath, [BIN, ...words], options).ended;
}

/** Waits for `dev` to be ready, and gives its addresses. */
export async function addressesOf(running) {
  const isOver = () => running.out.includes("Ctrl+C") || running.child.exitCode !== null;
  await vi.waitUntil(isOver, { timeout: 200_000, interval: 25 });
  expect(running.out, running.err).toContain("Ctrl+C");
  const [site, lan] = running.out.slice(running.out.indexOf("chipsite is running")).match(/http:\/\/\S+/g);
  return { site, lan };
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Every file below a folder, by its path there. */
export function readFiles(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "latin1")]));
}

export function configOf(folder) {
  return parseConfig(readFileSync(join(folder, "config.txt"))).config;
}

/** A folder as `init` makes it, with `files` added. */
export async function newSite(files = {}) {
  const folder = join(temporaryFolder(), "The wall");
  expect((await chipsite("init", folder, "--yes")).code).toBe(0);
  return writeFiles(folder, files);
}

/** A folder with the settings of a running system, and `lines` after them. */
export function siteFor(system, lines = "", files = {}) {
  const folder = temporaryFolder();
  const config = readFileSync(system.cardPath("config.txt"), "utf8") + lines;
  writeFileSync(join(folder, "config.txt"), config, { mode: 0o600 });
  return writeFiles(folder, files);
}
