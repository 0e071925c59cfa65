import { expect, onTestFinished, test } from "vitest";
import { probeId } from "../../device/sim/parts/ds18b20.ts";
import { describeOnEngines } from "../support/engines.ts";
import { startSystem } from "../support/system.ts";
import { ownerOf } from "./owner.ts";

const AIR = { temperature: 21.5, humidity: 45 };
const THINGS = [
  { id: "shed", kind: "sht3x", address: "0x45" },
  { id: "loft", kind: "sht4x" },
  { id: "cellar", kind: "aht20" },
  { id: "room", kind: "scd4x" },
  { id: "sun", kind: "bh1750", address: "0x5c" },
  { id: "tank", kind: "ds18b20", pin: 4, probes: { bottom: probeId(7), top: probeId(8) } },
  { id: "fan", kind: "strobe", pins: { tach: 34, led: 25 } },
];

describeOnEngines("declared sensors", (engine) => {
  test("each is wired up by the workbench, and read", async () => {
    const system = await startSystem({
      engine,
      files: { "/things.json": JSON.stringify({ things: THINGS }) },
    });
    onTestFinished(system.stop);
    const owner = ownerOf(system);
    const soon = (read) => expect.poll(read, { timeout: 20_000 });
    const flash = () => system.state().things.at(-1).flash;
    await owner.post("fan", { delay_us: 4000 });
    expect(flash()).toEqual({ delayUs: 4000, lengthUs: 0 });
    system.set({ fanRpm: 1200 });
    await soon(flash).toEqual({ delayUs: 4000, lengthUs: 200 });

    for (const id of ["shed", "loft", "cellar"])
      await soon(() => owner.get(id)).toMatchObject({ parts: AIR });
    await soon(() => owner.get("sun")).toMatchObject({ value: 400, unit: "lx" });
    await soon(() => owner.get("tank")).toMatchObject({ parts: { bottom: 21.5, top: 26.5 } });
    system.set({ unplugged: ["sht3x"] });
    await soon(() => owner.get("room")).toMatchObject({ value: 520, unit: "ppm", parts: AIR });
    await soon(() => owner.get("shed")).toMatchObject({ value: null });
    expect(await owner.get("loft")).toMatchObject({ parts: AIR });
  });
});
