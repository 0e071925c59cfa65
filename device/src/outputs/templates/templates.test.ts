import * as fc from "fast-check";
import { expect, test } from "vitest";
import { GeneratedBody } from "../../net/http/bodies.ts";
import { drain } from "../../testing/ask.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { LAMP, LIGHT, startBench } from "../../things/testing/bench.ts";
import { renderTemplate } from "./render.ts";

const MOTTO = { id: "motto", kind: "setting", public: true, default: "<b a='1'>%light%&" };
const A0 = { id: "A0", kind: "setting", public: true, default: 3 };

test.each([
  ["%temperature%%temperature.unit%", "21.5°C"],
  ["%light% is %light.label%", "0 is Dark"],
  ["%motto%", "&#60;b a=&#39;1&#39;&#62;%light%&#38;"],
  ["[%nothing%%co2%%light.nothing%%site.wifi_pass%]", "[]"],
  ["100%% %%light%%", "100% %light%"],
  ["width: 100%; height:50%;top:5%-3%", "width: 100%; height:50%;top:5%-3%"],
  ["50% of %humidity%% %", "50% of 45% %"],
  ["/caf%C3%A9%20au%20lait", "/caf%C3%A9%20au%20lait"],
  ["%A0% %A0.value%", "%A0% 3"],
  ["%site.title% %site.time%", "chipsite 2026-04-20 09:00"],
])("%j becomes %j", async (template, page) => {
  const { visit } = await startBench([LIGHT, MOTTO, A0], { files: { "/www/a.tpl.html": template } });
  expect((await visit("/a")).text).toBe(page);
});

test("a private thing is empty for visitors, and no answer is cached", async () => {
  const files = { "/www/a.tpl.html": "%lamp%,%lamp.name%,%site.things%" };
  const { visit, owner } = await startBench([LAMP, LIGHT], { files });
  const list = "<div><dt>light</dt><dd>Dark</dd></div>";
  const headers = { "cache-control": "no-store" };
  expect(await visit("/a.html")).toMatchObject({ text: `,,${list}`, headers, page: "/a" });
  expect(await owner("/a")).toMatchObject({ text: `false,Desk lamp,${list}`, headers });
});

test("a template goes before the stock page, and its source is never served", async () => {
  const files = {
    "/www/index.tpl.html": "%visitors%",
    "/www/index.html": "stock",
    "/www/index.tpl.html.gz": "x",
  };
  const builtIn = new MemoryVolume({ "/www/lite.tpl.html": "%rssi%", "/www/mine.tpl.html": "built in" });
  const { visit } = await startBench([], { files: { ...files, "/www/mine.html": "mine" }, builtIn });
  for (const [url, text] of Object.entries({ "/": "7", "/lite": "-58", "/mine": "mine" })) {
    expect((await visit(url)).text).toBe(text);
  }
  expect((await visit("/lite/")).headers.location).toBe("/lite");
  for (const url of [
    "/index.tpl.html",
    "/INDEX.TPL.HTML",
    "/index.tpl",
    "/index.tpl.html.gz",
    "/lite.tpl.html",
  ]) {
    expect((await visit(url)).status, url).toBe(404);
  }
});

test("placeholders work across every border of the stream", async () => {
  const padding = fc.nat(600).map((length) => ["é".repeat(length % 3) + " ".repeat(length)]);
  const token = fc.constantFrom(
    ["%a%", "<a>"],
    ["%%", "%"],
    ["100% "],
    [`%${"n".repeat(32)}.humidity%`, "<n>"],
  );
  await fc.assert(
    fc.property(fc.array(fc.oneof(padding, token), { maxLength: 40 }), (pieces) => {
      const volume = new MemoryVolume({ "/t": pieces.map(([source]) => source).join("") });
      const body = new GeneratedBody(renderTemplate(volume, "/t", (name) => [`<${name[0]}>`]));
      expect(drain(body).bytes.toString()).toBe(pieces.map((piece) => piece.at(-1)).join(""));
    }),
    { numRuns: 500 },
  );
});

test("the list of things has the home page's words for dimmers and a light that is off", async () => {
  const dimmer = { kind: "pwm", initial: 128, public: true };
  const entries = [
    { ...dimmer, id: "plain", pin: 25 },
    { ...dimmer, id: "scaled", pin: 26, scale: 0.392 },
    { id: "strip", kind: "rgb", pin: 27, pixels: 3, public: true },
  ];
  const { visit } = await startBench(entries, { files: { "/www/a.tpl.html": "%site.things%" } });
  expect((await visit("/a")).text.match(/(?<=<dd>)[^<]*/g)).toEqual(["50%", "50%", "Off"]);
});
