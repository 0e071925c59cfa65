#!/usr/bin/env node
// This folder is JavaScript that any Node from 20 on can run. It finds a Node for the rest.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";
import { findNode } from "./find-node.js";

const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const CHECKOUT_MAIN = new URL("../main.ts", import.meta.url);
const PACKAGE_MAIN = new URL("../../dist/lib/cli/main.js", import.meta.url);

/** @param {string} node */
function runOn(node) {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(constants.signals[signal]));
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

const node = findNode();
if (node === process.execPath) {
  // The channel closes even when the launcher is killed outright, which must not leave a server behind.
  process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
  process.channel?.unref();
  await import((existsSync(CHECKOUT_MAIN) ? CHECKOUT_MAIN : PACKAGE_MAIN).href);
} else {
  runOn(node);
}
