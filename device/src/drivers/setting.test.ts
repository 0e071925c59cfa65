import { expect, test } from "vitest";
import { startBench } from "../things/testing/bench.ts";

const setting = (id, keys) => ({ id, kind: "setting", ...keys });
const SETTINGS = [
  setting("motto", { max_length: 8 }),
  setting("goal", { min: 5, max: 30 }),
  setting("mode", { choices: ["eco", "boost"] }),
  setting("away", { type: "flag" }),
  setting("model", { default: "A1", read_only: true }),
];
const valuesOf = ({ things }) => things.registry.declared.map(({ value }) => value);

test("settings take only their type, and survive a reboot", async () => {
  const bench = await startBench(SETTINGS);
  const bad = { motto: ["ninechars", "a\nb", 1], goal: [4, 31, "7"], mode: ["Eco", 0], away: ["yes", null] };
  for (const [id, values] of Object.entries(bad)) {
    for (const value of values) expect((await bench.post(id, value)).status).toBe(400);
  }
  expect((await bench.post("model", "B2")).status).toBe(403);
  expect(valuesOf(bench)).toEqual(["", 5, "eco", false, "A1"]);
  for (const [id, value] of Object.entries({ motto: "é🙂", goal: 7.5, mode: "boost", away: true }))
    await bench.post(id, value);
  const rebooted = await startBench(undefined, { card: bench.card });
  expect(valuesOf(rebooted)).toEqual(["é🙂", 7.5, "boost", true, "A1"]);
  await rebooted.save([setting("goal", { min: 10 })]);
  expect(valuesOf(rebooted)).toEqual([10]);
});

test("a write that is not saved is refused, and a damaged file gives the default", async () => {
  const bench = await startBench(SETTINGS, { files: { "/data/settings/goal.json": '{"vers' } });
  bench.core.storage.lost();
  expect([(await bench.post("goal", 9)).status, (await bench.get("goal")).value]).toEqual([503, 5]);
});

test("a secret is never sent back, and lies only where backups do not look", async () => {
  const bench = await startBench([setting("pin")], { files: { "/www/a.tpl.html": "%pin% %pin.label%" } });
  await bench.post("pin", "hunter1");
  await bench.save([setting("pin", { secret: true })]);
  expect((await bench.get("pin")).label).toBe("Set");
  const answers = [await bench.post("pin", "hunter2")];
  for (const url of ["/api/things", "/admin/things", "/metrics", "/a"]) answers.push(await bench.owner(url));
  for (const { status, text } of answers) expect([status, text.includes("hunter")]).toEqual([200, false]);
  expect(bench.card.stat("/data/settings/pin.json")).toBeUndefined();
  expect(bench.card.stat("/data/secrets/settings/pin.json")).toBeDefined();
  await bench.save([setting("pin")]);
  expect((await bench.get("pin")).value).toBe("");
});
