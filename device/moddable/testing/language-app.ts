import { appOf } from "../../../test/support/app.ts";

const PACKAGE = `
var seen = [];
function Stack() { this.items = []; }
Stack.prototype.toString = function () { return "stack of " + this.items.length; };
function Tall() { Stack.call(this); }
Tall.prototype = Object.create(Stack.prototype);
Tall.prototype.constructor = Tall;
module.exports = { Tall: Tall, remember: function (value) { return seen.push(value); } };`;

/** More top-level names than the chip's stack has slots. */
const WIDE_PACKAGE = Array.from(
  { length: 270 },
  (_, n) => `var v${n} = f${n}(); function f${n}() { return ${n ? `v${n - 1}` : 0} + 1; }`,
).join("\n");

const APP = `
import { v269 } from "wide";
import { CELSIUS, html, HttpError, Thing } from "chipsite/app";
import { remember, Tall } from "old-style";

let count = 0;
const names = new Map([["a", 1]]);
const list = [1];
const bytes = new Uint8Array(1);
const pattern = /(?<letter>[a-z])/g;

// The names of the firmware's own functions and classes.
function stringify() { return "mine"; }
class Router { static made = 0; constructor() { Router.made++; } }
function Point(x) { this.x = x; }

class Base {
  #secret = 1;
  unset;
  set label(value) { throw new Error("a field was assigned, not defined"); }
  static has(other) { return #secret in other; }
  peek() { return this.#secret; }
}
class Child extends Base {
  #secret = 2;
  label = "field";
  $_0 = "plain";
  both() { return [this.peek(), this.#secret]; }
}
class Refused extends Error {
  constructor() { super(); this.name = "Refused"; this.message = "no"; }
}
class Teapot extends HttpError {
  #status = "own";
  $_0 = "plain";
  $1_0 = "plain";
  own() { return this.#status; }
}
enum Colour { Red, Green }
function* numbers() { try { yield 1; yield 2; } finally { list.push(9); } }
function once() { once = () => "again"; return "first"; }
function counter() { return ++counter.calls; }
counter.calls = 0;
for (var turn = 0; turn < 2; turn++) { var [last, { hash }] = [turn, { hash: "own" }]; }
function run() { return [turn, last, hash]; }
function failure(attempt) { try { attempt(); } catch (error) { return error.constructor.name; } }

const CASES = {
  state: () => [++count, ++count, names.set("b", 2).size, list.push(2), ++bytes[0], remember(1), remember(2)],
  topLevel: () => [v269, once(), once(), counter(), run()],
  handedOn: () => ["a b".replace(/ /g, encodeURIComponent), [-1].map(Math.abs), ((a, b = 1) => a + b).length],
  hidden() {
    const [own, table] = [[1], new Map()];
    own.join = table.get = () => "own";
    return [own.join(), table.get(), [1, 2].join(), Object.assign(new URIError(), { name: "Mine" }).name];
  },
  reached: () => [typeof new globalThis[["WeakSet"][list.length * 0]](), String(new DataView(new ArrayBuffer(8)).getBigInt64(0))],
  pattern: () => [pattern.exec("ab").groups.letter, pattern.exec("ab").groups.letter],
  names: () => [stringify(), new Router().constructor.name, Router.made, new Point(3).x, Point.name, Point.length],
  fields: () => [new Child().both(), Object.keys(new Child()), Base.has(new Child()), Base.has({})],
  privacy: () => [new Child(), failure(() => new Base().peek.call({}))],
  subclass() { const pot = new Teapot(418, "tea"); return [pot.status, pot.own(), pot.$_0, pot instanceof HttpError]; },
  overrides: () => [String(new Refused()), String(new Tall()), new Tall().constructor === Tall],
  words() { const counts = {}; counts["con" + "structor"] = 1; counts.valueOf = 2; return counts; },
  globals() {
    const before = WORDS.filter((word) => word in globalThis);
    for (const word of WORDS) globalThis[word] = null;
    const after = String(html\`<b>\${"<"}</b>\`);
    for (const word of WORDS) delete globalThis[word];
    return [before, after, typeof process, typeof Thing];
  },
  json() {
    const circle = { CELSIUS, list: [] };
    circle.list.push(circle);
    const doubled = JSON.stringify({ CELSIUS, n: 2 }, (key, value) => (key === "n" ? 4 : value));
    const twice = JSON.stringify([CELSIUS, CELSIUS], ["unit"]);
    return [JSON.parse(doubled).n, twice, failure(() => JSON.stringify(circle)), { $ref: "$5", at: new Date(0) }];
  },
  builtIns() {
    for (const first of numbers()) break;
    const computed = ["cbrt", "log2"].map((name) => Math[name](8));
    const text = new TextDecoder().decode(new TextEncoder().encode("é"));
    return [list.at(-1), computed, text, String(2n ** 64n), Colour[1], new Proxy({}, { get: () => 7 }).any];
  },
};

export default function (site) {
  const results = {};
  for (const [name, run] of Object.entries(CASES)) {
    try { results[name] = run(); } catch (error) { results[name] = String(error); }
  }
  site.get("/stripped", (c) => c.json(Math[c.req.query("name")](1)));
  site.get("/results", (c) => c.json(results));
}`;

/** An app that serves `LANGUAGE_RESULTS` at `/results`. It takes each of `words` for a global of its own. */
export function languageApp(words: readonly string[]) {
  const source = `${APP}\nconst WORDS = ${JSON.stringify(words)};`;
  return appOf(source, {
    "node_modules/old-style/index.js": PACKAGE,
    "node_modules/wide/index.js": `${WIDE_PACKAGE}\nexport { v269 };`,
  });
}

export const LANGUAGE_RESULTS = {
  state: [1, 2, 2, 2, 1, 1, 2],
  topLevel: [270, "first", "again", 1, [2, 1, "own"]],
  handedOn: ["a%20b", [1], 1],
  hidden: ["own", "own", "1,2", "Mine"],
  reached: ["object", "0"],
  pattern: ["a", "b"],
  names: ["mine", "Router", 1, 3, "Point", 1],
  fields: [[1, 2], ["unset", "label", "$_0"], true, false],
  privacy: [{ label: "field", $_0: "plain" }, "TypeError"],
  subclass: [418, "own", "plain", true],
  overrides: ["Refused: no", "stack of 0", true],
  words: { constructor: 1, valueOf: 2 },
  globals: [[], "<b>&#60;</b>", "undefined", "function"],
  json: [4, '[{"unit":"°C"},{"unit":"°C"}]', "TypeError", { $ref: "$5", at: "1970-01-01T00:00:00.000Z" }],
  builtIns: [9, [2, 3], "é", "18446744073709551616", "Green", 7],
};
