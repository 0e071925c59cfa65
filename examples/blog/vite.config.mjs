import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "./generate.mjs";

const root = import.meta.dirname;
const PAGES = [
  "index.html",
  "404.html",
  "tiles/index.html",
  "posts/café/index.html",
  "posts/counting/index.html",
];
const tiles = generate(join(root, "generated"));

/** Puts each page in `src/layout.html`. A page's `<h1>` is its title. */
function inLayout(page) {
  const pictures = tiles.map(
    (name, index) => `<img src="/generated/${name}" width="96" height="96" alt="Tile ${index + 1}">`,
  );
  return readFileSync(join(root, "src/layout.html"), "utf8")
    .replace("%title%", () => /<h1>(.*)<\/h1>/.exec(page)[1])
    .replace("<!-- page -->", () => page.replace("<!-- tiles -->", pictures.join("\n")));
}

export default {
  root,
  appType: "mpa",
  plugins: [{ name: "layout", transformIndexHtml: { order: "pre", handler: inLayout } }],
  build: { assetsInlineLimit: 0, rolldownOptions: { input: PAGES.map((page) => join(root, page)) } },
};
