import { expect, test } from "vitest";
import { FAN, LAMP, LIGHT, startBench } from "../../things/testing/bench.ts";

const CORS = "access-control-allow-origin";
const guest = (headers) => ({ headers: { authorization: undefined, ...headers } });

test("gives each thing's state, with its label", async () => {
  const { io, get } = await startBench([LAMP, LIGHT]);
  expect(await get("lamp")).toEqual({
    id: "lamp",
    kind: "switch",
    name: "Desk lamp",
    value: false,
    unit: null,
    label: null,
  });
  expect(await get("temperature")).toMatchObject({ kind: "sensor", value: 21.5, unit: "°C" });
  for (const [value, label] of [
    [499, "Dark"],
    [500, "Medium"],
    [3500, "Medium"],
    [3501, "Bright"],
  ]) {
    io.pins[36] = value;
    expect(await get("light")).toMatchObject({ value, label });
  }
});

test("a dead sensor is 503, and null in the list", async () => {
  const { visit } = await startBench([]);
  expect((await visit("/api/things/co2")).status).toBe(503);
  expect((await visit("/api/things")).json()).toContainEqual(
    expect.objectContaining({ id: "co2", value: null }),
  );
});

test("private things are read on the LAN only, and never by another site", async () => {
  const { owner, visit, things } = await startBench([LAMP, LIGHT]);
  const strangers = [
    { origin: "http://other.example" },
    { host: "other.example" },
    { "x-forwarded-for": "192.0.2.1" },
  ];
  for (const read of [visit, ...strangers.map((headers) => (url) => owner(url, guest(headers)))]) {
    const list = await read("/api/things");
    expect([list.text.includes("lamp"), list.text.includes("light"), list.headers[CORS]]).toEqual([
      false,
      true,
      "*",
    ]);
    const [hidden, unknown] = [await read("/api/things/lamp"), await read("/api/things/nothing")];
    expect(hidden).toMatchObject({ status: 404, text: unknown.text, headers: unknown.headers });
    expect((await read("/api/things/light")).headers).toMatchObject({
      [CORS]: "*",
      "cache-control": "no-store",
    });
  }
  for (const url of ["/api/things", "/api/things/lamp"]) {
    const answer = await owner(url, guest());
    expect([answer.text.includes("Desk lamp"), answer.headers[CORS]]).toEqual([true, undefined]);
  }
  expect(things.publicStates().map(({ id }) => id)).toEqual(["light"]);
});

test("only the owner writes, and a refused write changes nothing", async () => {
  const { io, post, owner, visit } = await startBench([{ ...LAMP, public: true }, FAN, LIGHT]);
  io.trace.length = 0;
  const refusals = [
    [401, post("lamp", true, guest())],
    [403, post("lamp", true, { headers: { origin: "http://other.example" } })],
    [405, visit("/api/things/lamp", { body: '{"value":true}' })],
    [403, post("light", 1)],
    [403, post("temperature", 1)],
    [404, post("nothing", 1)],
    [413, post("lamp", "x".repeat(2000))],
    ...["", "true", "{}", "{value:1}"].map((body) => [400, owner("/api/things/lamp", { body })]),
    ...["yes", 2, null, [true]].map((value) => [400, post("lamp", value)]),
    ...[256, -1, 1.5, "12", "on"].map((value) => [400, post("fan", value)]),
  ];
  for (const [index, [status, answer]] of refusals.entries())
    expect((await answer).status, `${index}`).toBe(status);
  expect(io.trace).toEqual([]);
  expect((await post("lamp", "toggle")).json().value).toBe(true);
  expect((await post("fan", 128)).json().value).toBe(128);
  expect(io.pins).toEqual({ 25: 1, 26: 128 });
});

test("the stats get only as many things as fit in an event", async () => {
  const entry = (_, index) => ({ id: `s${index}`, kind: "setting", public: true, default: "€".repeat(40) });
  const states = (await startBench(Array.from({ length: 32 }, entry))).things.publicStates();
  expect(states.length).toBeGreaterThan(10);
  expect(Buffer.byteLength(JSON.stringify(states))).toBeLessThanOrEqual(2801);
});

test("the panel gets the declarations", async () => {
  const mode = { id: "mode", kind: "setting", choices: ["a", "b"], page: "Mine", group: "Top" };
  const { things, mqtt } = (await (await startBench([mode])).owner("/admin/things")).json();
  expect(things.at(-1)).toMatchObject({
    value: "a",
    writable: true,
    declaration: { ...mode, type: "choice" },
  });
  expect([things[0].writable, mqtt]).toEqual([false, null]);
});

test("/metrics is for the LAN, with names escaped and without dead sensors' values", async () => {
  const { owner, visit, post } = await startBench([{ ...LAMP, name: 'a"b\\c\nd' }]);
  await post("lamp", true);
  const { text } = await owner("/metrics", guest());
  expect(text).toContain('chipsite_thing_value{id="lamp",kind="switch",name="a\\"b\\\\c\\nd",unit=""} 1\n');
  expect(text.match(/.*"co2".*/g)).toEqual(['chipsite_thing_up{id="co2"} 0']);
  expect((await visit("/metrics")).status).toBe(404);
  expect((await owner("/metrics", guest({ host: "other.example" }))).status).toBe(403);
});
