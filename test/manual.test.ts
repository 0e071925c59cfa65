import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "..");
const PAGES = globSync(["*.md", "{docs,examples}/**/*.md"], { cwd: ROOT });

/** A page without its code blocks, in which a `#` or a link is only an example. */
function proseOf(page) {
  return readFileSync(join(ROOT, page), "utf8").replace(/^```.*?^```/gms, "");
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** A page's relative links and pictures, with their paths from the project's root. */
function linksOf(page) {
  return [...proseOf(page).matchAll(/(?:\]\(|\b(?:src|href)=")(?![a-z]+:)([^)"#]*)(?:#([^)"]+))?/g)].map(
    ([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor }),
  );
}

test("every relative link leads to a file, and to a heading if it names one", () => {
  const links = PAGES.flatMap(linksOf);
  const leadsSomewhere = ({ target, anchor }) =>
    existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
  expect(links.filter(({ anchor }) => anchor)).not.toEqual([]);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test("the README links every page of the manual", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(PAGES.filter((page) => dirname(page) === "docs" && !linked.includes(page))).toEqual([]);
});

test.each(["README.md", "docs/guide/your-code.md"])(
  "each app in %s is an example, which tests run",
  (page) => {
    const read = (path) => readFileSync(join(ROOT, path), "utf8");
    const shown = read(page).match(/(?<=^```ts\n).*?(?=^```)/gms);
    expect(globSync("examples/*/app.ts", { cwd: ROOT }).map(read)).toEqual(
      expect.arrayContaining([...shown]),
    );
  },
);
