import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { configOf, newSite, ROOT, writeFiles } from "../../test/cli/support/run.ts";
import { prepareSite } from "./prepare-site.ts";
import { SiteFolder } from "./site-folder.ts";

const app = (path: string) => `import { token } from "${path}";\nexport default (site) => site.log(token);`;
const SECRET = 'export const token = "not for visitors";';
const prepare = (path: string) => prepareSite(new SiteFolder(path), configOf(path));

test("neither the app nor what it imports goes on the card", async () => {
  const folder = await newSite({ "app.ts": app("./lib/token.ts"), "lib/token.ts": SECRET, "www/a.js": "1" });
  const { own } = await prepare(folder);
  expect([...own.keys()].filter((path) => /\.[jt]s$|tsconfig/.test(path))).toEqual(["/www/a.js"]);

  symlinkSync(join(folder, "app.ts"), join(folder, "www/source.txt"));
  await expect(prepare(folder)).rejects.toThrow(
    "app.ts is a part of your app, and would be public as /www/source.txt",
  );
});

test("an import from www stops the command, even while the app has another mistake", async () => {
  const folder = await newSite({ "app.ts": app("./www/token.js"), "www/token.js": SECRET });
  await expect(prepare(folder)).rejects.toThrow("public as /www/token.js");
  writeFiles(folder, { "app.ts": `import "node:fs";\n${app("./www/token.js")}` });
  await expect(prepare(folder)).rejects.toThrow("public as /www/token.js");
});

test("after init, TypeScript knows the API and the chip's globals", async () => {
  const folder = await newSite({
    "app.ts": `import { html, type Site } from "chipsite/app";
      export default function (site: Site) {
        site.get("/", (c) => c.html(html\`\${new TextEncoder().encode("").length}\`));
        console.log(site.thing("co2").value);
        site.every("often", () => setTimeout);
      }`,
  });
  const check = () => execFileSync(join(ROOT, "node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
  const stdout = await Promise.resolve()
    .then(check)
    .catch((error) => error.stdout);
  expect(stdout.match(/^\S+?\(\d+/gm), stdout).toEqual(["app.ts(5", "app.ts(5"]);
});
