// Readies a checkout on any Node from 20 on: its packages, and a Node that can run the other scripts.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { findNode } from "../cli/bin/find-node.js";

const PNPM = ["-y", "--prefer-offline", "pnpm@10.34.9", "install", "--frozen-lockfile", "--ignore-scripts"];
/** npm puts this folder first on a script's PATH. */
const NODE_LINK = "node_modules/.bin/node";

// npm prepares a git URL in a folder that it then deletes, and without this flag it installs a link to that folder.
const { _PACOTE_NO_PREPARE_: isGitUrl, npm_config_global, npm_config_install_links } = process.env;
if (isGitUrl && npm_config_global === "true" && npm_config_install_links !== "true") {
  console.error("To install chipsite globally from a git URL, add --install-links.");
  process.exit(1);
}

// npm has installed a git URL's packages itself by the time that it prepares it.
if (!process.argv.includes("--if-missing") || !existsSync("node_modules/.bin")) {
  const { status } = spawnSync("npx", PNPM, { stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
  if (status !== 0) process.exit(1);
}

const node = findNode();
if (node !== process.execPath) {
  rmSync(NODE_LINK, { force: true });
  symlinkSync(node, NODE_LINK);
}
