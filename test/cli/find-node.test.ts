import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isNewEnough } from "../../cli/bin/find-node.js";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { ROOT, writeFiles } from "./support/run.ts";

/** A stand-in for a package manager, which "installs" this Node at `place` below its `--prefix`. */
const installer = (place) => `#!/bin/sh
[ "$1" = --version ] && exit 0
for last; do :; done
while [ "$1" != --prefix ]; do shift; done
/bin/mkdir -p "$2/${place}" && /bin/ln -s "${process.execPath}" "$2/${place}/node"
`;
const MICROMAMBA = installer("bin");
const NPM = installer(`node_modules/\${last%@*}/bin`);
const BROKEN = '#!/bin/sh\n[ "$1" = --version ]\n';

function find(version, tools, cache = temporaryFolder()) {
  const PATH = writeFiles(temporaryFolder(), tools);
  for (const name of Object.keys(tools)) chmodSync(join(PATH, name), 0o755);
  const code = `import("./cli/bin/find-node.js").then(({ findNode }) => console.log(findNode("${version}")))`;
  const env = { PATH, XDG_CACHE_HOME: cache };
  return { ...spawnSync(process.execPath, ["-e", code], { cwd: ROOT, env, encoding: "utf8" }), cache };
}

test("the user's own Node is used where it is new enough, and nothing is fetched", () => {
  expect(["20.20.2", "22.18.0", "22.19.0", "23.5.0", "v24.0.0", ""].filter(isNewEnough)).toEqual([
    "22.19.0",
    "v24.0.0",
  ]);
  const { stdout, stderr, cache } = find("24.1.0", { micromamba: MICROMAMBA, npm: NPM });
  expect([stdout.trim(), stderr, readdirSync(cache)]).toEqual([process.execPath, "", []]);
});

test("an old Node fetches conda-forge's, says so, and does it once", () => {
  const first = find("20.0.0", { micromamba: MICROMAMBA, npm: NPM });
  expect([first.stdout, first.stderr]).toEqual([
    `${first.cache}/chipsite/node-conda/bin/node\n`,
    expect.stringContaining("Fetching Node 22 from conda-forge"),
  ]);
  expect(find("20.0.0", {}, first.cache)).toMatchObject({ stdout: first.stdout, stderr: "" });
});

test.each([{}, { micromamba: BROKEN }])("without a working micromamba, npm's is fetched", (tools) => {
  const { stdout, stderr } = find("20.0.0", { ...tools, npm: NPM });
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("node-npm"),
    expect.stringContaining("the npm package node-"),
  ]);
});

test("with neither, it says what to install", () => {
  const stderr = expect.stringContaining("Install Node 22.19 or later");
  expect(find("20.0.0", { npm: BROKEN })).toMatchObject({ status: 1, stderr });
});
