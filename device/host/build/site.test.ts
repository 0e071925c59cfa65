import { globSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "./cache.ts";
import { SITE_INPUTS } from "./site.ts";

test("the cached site is built again when anything that its pages import changes", () => {
  const pages = globSync("device/site/**/*.{ts,tsx}", { cwd: PROJECT_ROOT });
  const sources = new Set(pages.filter((path) => !/\.test\.|node_modules/.test(path)));
  for (const path of sources) {
    const text = readFileSync(join(PROJECT_ROOT, path), "utf8");
    for (const [, target] of text.matchAll(/^(?:import|export)(?! type) [^;]*? from "(\.[^"]*\.tsx?)";/gm)) {
      sources.add(posix.join(posix.dirname(path), target));
    }
  }
  expect([...sources].filter((path) => !SITE_INPUTS.some((input) => path.startsWith(input)))).toEqual([]);
});
