import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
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

function leadsSomewhere({ target, anchor }) {
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

test("every relative link leads to a file, and to a heading if it names one", () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.filter(({ anchor }) => anchor)).not.toEqual([]);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test("the README links every page of the manual", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(linked).toEqual(expect.arrayContaining(PAGES.filter((page) => page.startsWith("docs/"))));
});

test("every page that a comment or a message names is there", () => {
  const sources = globSync(["*", ".ci/*", "{bench,cli,device,examples,scripts,shared,test,worker}/**"], {
    cwd: ROOT,
    exclude: ({ name }) => ["node_modules", "dist", ".chipsite"].includes(name),
    withFileTypes: true,
  }).filter((entry) => entry.isFile() && !entry.name.endsWith(".md"));
  const mentions = sources.flatMap(({ parentPath, name }) => {
    const file = resolve(ROOT, parentPath, name);
    const found = readFileSync(file, "utf8").matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g);
    return [...found].map(([, target, anchor]) => ({ file, target, anchor }));
  });
  expect(mentions).not.toEqual([]);
  expect(mentions.filter((mention) => !leadsSomewhere(mention))).toEqual([]);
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
