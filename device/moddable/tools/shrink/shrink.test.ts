import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { shrink } from "./shrink.ts";

/** Calls a module's default export in a realm of its own. */
function run(module) {
  const { code } = transformSync(module, { format: "iife", globalName: "exported" });
  return runInNewContext(`"use strict";${code};exported.default()`);
}

test("a program means the same after it", async () => {
  const program = `
    const TABLE = Object.freeze([twice(1), "#count"]);
    function twice(value) { return 2 * value; }
    function* numbers() { yield* TABLE; }
    async function later() { return [...numbers()]; }
    class Counter {
      static first = twice(5);
      #count = Counter.first;
      #unset;
      get #double() { return twice(this.#count); }
      #add() { this.#count++; }
      step() { this.#add(); this.#unset ??= /#add/.source; return [this.#double, this.#unset]; }
      equals(other) { return other?.#count === this.#count; }
    }
    class Loud extends Counter {
      #count = "own";
      #add() { return this.#count; }
      shout() { return [this.step(), this.#add(), this.equals(new Counter())]; }
    }
    async function main() { return JSON.stringify([new Loud().shout(), await later()]); }
    export { main as default };`;
  const expected = '[[[22,"#add"],"own",false],[2,"#count"]]';
  expect(await run(program)).toBe(expected);
  expect(await run(await shrink(program))).toBe(expected);
  expect(await run(await shrink(program, true))).toBe(expected);
});

test("private fields stay out of JSON, even when they lead in a circle", async () => {
  const source = readFileSync(new URL("../../board/stringify.ts", import.meta.url), "utf8");
  const { code } = transformSync(source.replace(/^export /gm, ""), { loader: "ts" });
  const program = (hidden) => `${code}
    class Login { user = "ann"; #hidden = ${hidden}; reveal() { return this.#hidden; } }
    function main() { return stringify([new Login(), { ...new Login(), $_0: "ǂ_0" }]); }
    export { main as default };`;
  for (const hidden of ['"secret"', "this"]) {
    expect(run(await shrink(program(hidden)))).toBe('[{"user":"ann"},{"user":"ann","$_0":"ǂ_0"}]');
  }
});

test("a brand check, which a plain property cannot do, stops the build", async () => {
  await expect(shrink("export default class { #a; has(other) { return #a in other; } }")).rejects.toThrow(
    "#a in",
  );
});
