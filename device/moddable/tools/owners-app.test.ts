import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { appOf } from "../../../test/support/app.ts";
import { describeOnXs } from "../../../test/support/engines.ts";
import { ITERATOR_HELPERS } from "../../host/app/chip-differences.ts";
import { ensureXs } from "../../sim/xs/compile.ts";
import { Machine } from "../../sim/xs/machine.ts";
import * as api from "../../src/api.ts";
import { LANGUAGE_RESULTS, languageApp } from "../testing/language-app.ts";
import { bundle } from "./app.ts";
import { APP_MODULE, findAppHash, writeAppModule } from "./owners-app.ts";
import { shrink } from "./shrink/shrink.ts";

/** The image's two modules as one script, with the firmware cut down to what the app imports. */
async function buildImage(app) {
  const main = await shrink(await bundle("testing/app-only.ts", app), false, app.code);
  const asModule = (code) =>
    `(() => { const module = {}; ${transformSync(code, { format: "cjs" }).code}; return module.exports; })()`;
  return `"use strict"; {
    const modules = { "text/decoder": TextDecoder, "text/encoder": TextEncoder };
    const require = (name) => modules[name];
    modules["${APP_MODULE}"] = ${asModule(writeAppModule(app))};
    globalThis.main = ${asModule(main)}.default;
  }`;
}

test("the app of the language tests gives its results on Node", async () => {
  const run = runInNewContext(`(${(await languageApp(["length"])).code})`, { TextDecoder, TextEncoder });
  const routes = new Map();
  run((name) => Reflect.get(api, name), { get: (path, handler) => routes.set(path, handler) });
  expect(JSON.parse(routes.get("/results")({ json: JSON.stringify }))).toEqual(LANGUAGE_RESULTS);
});

describeOnXs("an app beside the shrunk firmware", () => {
  test("means what it does on Node, though it uses our names and all that was preloaded is frozen", async () => {
    const ours = (await buildImage(await languageApp([]))).match(/(?<=globalThis\.)\w+(?= = )/g);
    const words = ours.filter((word) => word !== "main");
    expect(words.length).toBeGreaterThan(5);

    let logged;
    const machine = new Machine(await ensureXs(() => {}), (query) => {
      logged = JSON.parse(Buffer.from(query).toString());
      return new Uint8Array(0);
    });
    onTestFinished(() => machine.kill());
    machine.evaluate(await buildImage(await languageApp(words)));
    machine.evaluate(
      "for (const name of Object.getOwnPropertyNames(globalThis)) if (!/^global/.test(name)) harden(globalThis[name])",
    );
    machine.evaluate(`const json = (value) => issueCommand(new TextEncoder().encode(JSON.stringify(value)).buffer);
      main({ get: (path, handler) => path === "/results" && handler({ json }) });`);
    expect(logged).toEqual(LANGUAGE_RESULTS);
  });
});

test("built-ins that are reached without their names are named for the linker", async () => {
  const app = await appOf(
    `export default (site) => site.log(Math[["hypot"][site.n]], new Date()["get" + site.x]);`,
  );
  const named = writeAppModule(app).match(/(?<=hash\.)\w+/g);
  expect(named).toEqual(expect.arrayContaining(["hypot", "toJSON", "getUTCDay"]));
  expect(findAppHash(Buffer.from(writeAppModule(app)))).toBe(app.hash);
});

test("the check before a build knows all that the manifest strips", () => {
  const { strip } = JSON.parse(readFileSync(new URL("../manifest.json", import.meta.url), "utf8"));
  expect(strip).toEqual(["*", "eval", ...ITERATOR_HELPERS.map((name) => `Iterator.prototype.${name}`)]);
});
