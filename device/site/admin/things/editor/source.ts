import { detectEncoding } from "../../../../common/config/text-file.ts";
import type { Mistake } from "../model.ts";

export const EMPTY_SOURCE = '{\n  "things": [\n  ]\n}\n';

export interface Starter {
  /** Tells two starters of a kind apart. */
  readonly name: string;
  readonly kind: string;
  readonly keys: readonly string[];
  readonly description: string;
  /** The entry's text after its kind. */
  readonly fields: string;
}

/**
 * By kind, or by a kind, a space and a word. A kind that is not here is offered all the same, with a `pin` if it has
 * that key. Pins are left for the owner, since a guess could switch something on.
 */
const HINTS: Readonly<Record<string, readonly [description: string, keys: string]>> = {
  switch: ["a lamp or a relay", '"pin": null'],
  pwm: ["a dimmer or a fan", '"pin": null'],
  rgb: ["a NeoPixel strip", '"pin": null, "pixels": 8'],
  "rgb led": ["a three-pin LED", '"pins": { "red": null, "green": null, "blue": null }, "invert": false'],
  button: ["a pulse on a pin", '"pin": null, "ms": 500'],
  input: ["a contact", '"pin": null, "pull": "up"'],
  analog: ["a voltage", '"pin": null'],
  pulse: ["a fan's speed", '"pin": null'],
  relays: ["16 behind 74HC595s", '"pins": { "data": null, "clock": null, "latch": null }'],
  drive: [
    "a rover",
    '"pins": { "left_forward": null, "left_back": null, "right_forward": null, "right_back": null }',
  ],
  htu21d: ["temperature and humidity", '"log": true'],
  sht3x: ["temperature and humidity", '"address": "0x44"'],
  sht4x: ["temperature and humidity", '"address": "0x44"'],
  aht20: ["temperature and humidity", '"log": true'],
  scd4x: ["CO₂", '"log": true'],
  bh1750: ["light", '"address": "0x23"'],
  ds18b20: ["thermometers on one wire", '"pin": null'],
  strobe: ["a flash in step with a fan", '"pins": { "tach": null, "led": null }'],
  as7341: ["a spectrometer", '"every_s": 10'],
  teleinfo: ["a French meter", '"pin": null, "mode": "historic"'],
  setting: ["a value in a form", '"type": "text", "default": ""'],
};

/** An entry that adjusts a built-in thing has that thing's id, and no kind. */
const BUILT_IN_KEYS = ["source", "scale", "offset", "log", "display"];
export const BUILT_IN_STARTERS: readonly Starter[] = [
  ["temperature", "correct the built-in reading", '"offset": 0'],
  ["co2", "take it from your own sensor", '"source": "scd4x_1.co2"'],
].map(([kind = "", description = "", fields = ""]) => ({
  name: kind,
  kind,
  keys: BUILT_IN_KEYS,
  description,
  fields,
}));

/** `kinds` is what `/admin/things/kinds` gives: each kind's name, then its keys. */
export function listStarters(kinds: readonly string[]): Starter[] {
  return kinds.flatMap((line) => {
    const [kind = "", ...keys] = line.split(" ");
    const names = Object.keys(HINTS).filter((name) => name.startsWith(`${kind} `));
    return [kind, ...names].map((name) => {
      const [description, fields] = HINTS[name] ?? [
        "",
        keys.includes("pin") ? '"pin": null' : '"public": false',
      ];
      return { name, kind, keys, description, fields };
    });
  });
}

/** The text as the chip reads it, with `\n` for every line ending. A legacy file is read as Windows would. */
export function decodeSource(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/** From the mistake to the end of its line. The chip counts an emoji as one column. */
export function rangeOf(text: string, { line, column }: Pick<Mistake, "line" | "column">): [number, number] {
  const lines = text.split("\n").slice(0, line);
  const end = lines.join("\n").length;
  return [end - [...(lines.at(-1) ?? "")].slice(column - 1).join("").length, end];
}

/** Adds an entry at the end of the list, and gives the range to be filled in first. Undefined without a list. */
export function addEntry(
  text: string,
  starter: Starter,
): { text: string; range: [number, number] } | undefined {
  // Blanking comments and texts leaves the brackets that count, in their places.
  const bare = text.replace(/"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?\*\//g, (token) =>
    (token.startsWith("/") ? " " : "x").repeat(token.length),
  );
  const listEnd = bare.lastIndexOf("]");
  if (listEnd < 0) return undefined;
  const itemEnd = bare.slice(0, listEnd).trimEnd().length;
  const comma = /[[,]/.test(bare.charAt(itemEnd - 1)) ? "" : ",";
  const { kind, fields } = starter;
  const isBuiltIn = BUILT_IN_STARTERS.includes(starter);
  let number = 1;
  while (text.toLowerCase().includes(`"${kind}_${number}"`)) number++;
  const id = isBuiltIn ? kind : `${kind}_${number}`;
  const head = `${text.slice(0, itemEnd)}${comma}${text.slice(itemEnd, listEnd).trimEnd()}\n    `;
  const entry = `{ "id": "${id}", ${isBuiltIn ? "" : `"kind": "${kind}", `}${fields} }`;
  const blank = entry.includes("null") ? "null" : id;
  const start = head.length + entry.indexOf(blank);
  return { text: `${head}${entry}\n  ${text.slice(listEnd)}`, range: [start, start + blank.length] };
}
