import { spawnSync } from "node:child_process";
import { globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../device/host/build/cache.ts";
import { temporaryFolder } from "../device/sim/testing/probe.ts";

const read = (path) => readFileSync(join(PROJECT_ROOT, path), "utf8");

/** Each import as an edge between the two entries, files or folders, at which its paths part. */
function siblingGraph(imports) {
  const graph = new Map();
  for (const paths of imports) {
    const [from, to] = paths.map((path) => path.split("/"));
    const depth = from.findIndex((name, index) => name !== to[index]) + 1;
    const [source, target] = [from, to].map((names) => names.slice(0, depth).join("/"));
    graph.set(source, (graph.get(source) ?? new Set()).add(target));
  }
  return graph;
}

function foldersInCycles(imports) {
  const graph = siblingGraph(imports);
  return [...graph.keys()].filter((start) => {
    const reached = new Set(graph.get(start));
    for (const entry of reached) for (const next of graph.get(entry) ?? []) reached.add(next);
    return reached.has(start) && !posix.extname(start);
  });
}

// The linter's own rule sees cycles of files only.
test("no folder is in an import cycle, types included", () => {
  const imports = globSync("{cli,device,shared,worker}/**/*.{ts,tsx}", {
    cwd: PROJECT_ROOT,
    exclude: (path) => /node_modules|testing|\.test\./.test(path),
  }).flatMap((path) =>
    Array.from(read(path).matchAll(/(?:from |import\()"(\.[^"]*)"/g), ([, target]) => [
      path,
      posix.join(posix.dirname(path), target),
    ]),
  );
  expect(imports.length).toBeGreaterThan(1000);
  expect(foldersInCycles(imports)).toEqual([]);
  const backwards = ["device/src/net/http/router.ts", "device/src/net/lan/head-parser.ts"];
  expect(foldersInCycles([...imports, backwards])).toContain("device/src/net/http");
});

const LAYERS = ["base", "net", "things", "drivers", "site", "outputs", "system", "helloesp", "app"];
const WORKER_PARTS = ["front", "relay", "hub"];

/** A folder, what a file in it imports, and whether it may. */
const CASES = [
  ...LAYERS.flatMap((layer, level) => [
    ...LAYERS.map((other, otherLevel) => [
      `device/src/${layer}`,
      `device/src/${other}/a.ts`,
      layer === "drivers" ? other === layer : otherLevel <= level,
    ]),
    [`device/src/${layer}`, "device/common/a.ts", layer !== "drivers"],
    [`device/src/${layer}`, "device/src/firmware.ts", false],
    [`device/src/${layer}`, "device/site/common/a.ts", false],
    [`device/src/${layer}`, "device/sim/a.ts", false],
    [`device/src/${layer}`, "node:fs", false],
  ]),
  ...["common", ...WORKER_PARTS].flatMap((part) => [
    ...WORKER_PARTS.map((other) => [`worker/src/${part}`, `worker/src/${other}/a.ts`, other === part]),
    [`worker/src/${part}`, "worker/src/common/a.ts", true],
    [`worker/src/${part}`, "device/common/a.ts", false],
  ]),
  ["device/src/drivers", "device/src/api.ts", true],
  ["device/src/drivers", "device/src/board.ts", false],
  ["shared/src", "device/common/a.ts", false],
  ["device/common", "device/src/board.ts", false],
  ["device/common", "node:fs", false],
  ["device/host", "device/sim/a.ts", false],
  ["device/host", "device/src/board.ts", false],
  ["device/sim", "device/src/board.ts", true],
  ["device/sim", "device/src/base/a.ts", false],
  ["device/moddable", "device/src/base/a.ts", false],
  ["device/site", "device/common/a.ts", true],
  ["device/site", "device/src/base/a.ts", false],
  ["device/site", "device/sim/a.ts", false],
  ["cli/push", "device/host/a.ts", true],
  ["cli/push", "device/src/base/a.ts", false],
  ["cli/push", "device/sim/a.ts", false],
  ["cli/push", "worker/src/a.ts", false],
  ["cli/dev", "device/sim/a.ts", true],
  ["cli/dev", "device/src/base/a.ts", false],
];

test("the linter refuses each import that points the wrong way, and no other", () => {
  const root = temporaryFolder();
  const { overrides } = JSON.parse(read("biome.json"));
  writeFileSync(join(root, "biome.json"), JSON.stringify({ overrides }));
  CASES.forEach(([folder, target], index) => {
    const file = join(root, folder, `case-${index}.ts`);
    const specifier = target.startsWith("node:")
      ? target
      : posix.relative(folder, target).replace(/^(?!\.)/, "./");
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `import type { A } from "${specifier}";\nexport type B = A;\n`);
  });
  const biome = join(PROJECT_ROOT, "node_modules/.bin/biome");
  const flags = ["lint", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = spawnSync(biome, flags, { cwd: root, encoding: "utf8" });
  const isRefused = (index) => new RegExp(`noRestrictedImports.*case-${index}\\.ts`).test(stdout);
  expect(CASES.filter(([, , isAllowed], index) => isRefused(index) === isAllowed)).toEqual([]);
});
