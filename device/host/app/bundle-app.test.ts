import { expect, test } from "vitest";
import { appOf } from "../../../test/support/app.ts";

const inSetup = (line: string) => `export default function (site) {\n  ${line}\n}`;
const run = ({ code }) => {
  const logged = [];
  new Function(`return ${code}`)()(() => {}, { log: (...values) => logged.push(...values) });
  return logged;
};

test.each([
  ['import fs from "node:fs";\nexport default () => fs;', "app.ts:1: node:fs is a part of Node"],
  ['import { join } from "path";\nexport default () => join;', "app.ts:1: path is a part of Node"],
  ['import pad from "left-pad";\nexport default () => pad;', 'app.ts:1: Could not resolve "left-pad"'],
  [
    'import { css } from "chipsite/app";\nexport default () => css;',
    'app.ts:1: No matching export in "chipsite/app"',
  ],
  ["export const setup = () => {};", "app.ts: It needs a default export"],
  ["", "app.ts: It needs a default export"],
  ["console.log(1);", "app.ts: It needs a default export"],
  ["await 1;\nexport default () => {};", "app.ts:1: Move this await"],
  [inSetup("let = = 1;"), "app.ts:2: Unexpected"],
  [inSetup("new Intl.NumberFormat();"), "app.ts:2: The chip has no Intl."],
  [inSetup("new globalThis.Intl.NumberFormat();"), "app.ts:2: The chip has no Intl."],
  [inSetup("setTimeout(site.log);"), "app.ts:2: The chip has no setTimeout. Use site.after."],
  [inSetup("site.log((URL) => URL, new URL(''));"), "app.ts:2: The chip has no URL."],
  [inSetup('site.get("/", () => require("dayjs"));'), 'app.ts:2: Import "dayjs" at the top'],
  [inSetup("eval('1');"), "app.ts:2: The chip has no eval."],
  [inSetup("new Function('1')();"), "app.ts:2: The chip cannot compile code."],
  [inSetup("new Map().values().map(String);"), "app.ts:2: The chip's iterators have no map()."],
  [inSetup("Array.prototype.sum = () => 0;"), "app.ts:2: The chip's built-ins are in flash"],
  [inSetup("/\\p{L}/u.test(site);"), "app.ts:2: The chip's patterns have no \\p{…}."],
])("%j is refused at its line", async (source, message) => {
  await expect(appOf(source)).rejects.toThrow(message);
});

test("a mistake in an imported file names that file", async () => {
  const files = { "lib/100% größe.ts": "\r\nexport const size = () => Buffer.alloc(1);" };
  await expect(appOf('export { size as default } from "./lib/100% größe.ts";', files)).rejects.toThrow(
    "lib/100% größe.ts:2: The chip has no Buffer.",
  );
});

test("what only looks like a mistake is let through", async () => {
  const app = await appOf(
    `\ufeff
    import { EventEmitter } from "events";
    import settings from "./settings.json";
    function unused() { return Intl; }
    export default function (site) {
      const fetch = () => 1;
      try { throw 2; } catch (process) { console.log(process); }
      globalThis.appTestValue = 3;
      site.log(fetch(), appTestValue, typeof window === "object" && window.x, EventEmitter, settings.a);
      site.log(Object.values({ a: 4 }).map(Number)[0], /\\\\p{2}/u.test("\\\\pp"));
    }`,
    { "node_modules/events/index.js": "exports.EventEmitter = 5;", "settings.json": '{ "a": 6 }' },
  );
  expect([run(app), app.warnings]).toEqual([[2, 1, 3, false, 5, 6, 4, true], []]);
});

test("a package's use of what the chip lacks, and a method that differs there, are warnings", async () => {
  const app = await appOf(`import { at } from "dates";\n${inSetup("site.log(at, new Date().getHours());")}`, {
    "node_modules/dates/index.js": "export const at = () => [\nIntl.a,\nIntl.b];",
  });
  expect(app.warnings).toEqual([
    "node_modules/dates/index.js:2: The chip has no Intl. Use toFixed and padStart, or format in the page.",
    "app.ts:3: getHours() works in UTC on the chip.",
  ]);
});

test("a package gets one warning for a cause, and none for its way to the global object", async () => {
  const app = await appOf(`import { at, roots } from "old";\n${inSetup("site.log(typeof at, ...roots);")}`, {
    "node_modules/old/index.js": `export const at = (date) => [date.getDay(), date.getMonth()];
      export const roots = [global === globalThis, Function('return this')() === globalThis];`,
  });
  expect(app.warnings).toEqual(["node_modules/old/index.js:1: getDay() works in UTC on the chip."]);
  expect(run(app)).toEqual(["function", true, true]);
});

test("a default export that is no function says so as it starts", async () => {
  const app = await appOf("export default { fetch() {} };");
  expect(() => run(app)).toThrow("a default export that is a function");
});

test("the hash follows the code, and not its folder, types or comments", async () => {
  const sources = ["site.log(1);", "site.log(1 as number); // one", "site.log(2);"];
  const [plain, typed, other] = await Promise.all(
    sources.map(async (line) => (await appOf(inSetup(line))).hash),
  );
  expect([typed === plain, other === plain]).toEqual([true, false]);
});

test("only what the app uses of the API is asked of the firmware", async () => {
  const app = await appOf(
    'import { html, raw, type Site } from "chipsite/app";\nexport default () => html``;',
  );
  expect(app.imports).toEqual(["html"]);
});
