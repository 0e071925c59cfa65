import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { xsEngine } from "../../device/sim/xs/xs-engine.ts";
import { describeOnXs } from "../support/engines.ts";
import { startSystem } from "../support/system.ts";
import { startBroker } from "./broker.ts";
import { FULL_HOUSE } from "./full-house.ts";
import { ownerOf } from "./owner.ts";

/** Measured: 206, 490 and 190. */
const UNUSED_SLOTS = 220;
const FULL_HOUSE_SLOTS = 600;
/** XS never frees a key's name, so the first round leaves some behind. */
const KEY_SLOTS = 240;
const JITTER_SLOTS = 20;

describeOnXs("the heap of things on XS", () => {
  test("the feature costs little while no thing is declared", async () => {
    const engine = await xsEngine({ entry: join(import.meta.dirname, "bare-firmware.ts") });
    const system = await startSystem({ engine, waitsForLink: false });
    onTestFinished(system.stop);
    await expect.poll(() => system.log).toContain("[chip] started");
    const before = system.chip.firmware.liveSlots();
    system.set({ serial: { 16: "x" } });
    await expect.poll(() => system.log).toContain("[chip] applied");
    await expect.poll(() => system.chip.firmware.liveSlots() - before).toBeLessThan(UNUSED_SLOTS);
  });

  test("32 things fit their share, and give it back", async () => {
    const broker = await startBroker();
    const system = await startSystem({ engine: "xs", config: { mqtt_url: broker.url } });
    onTestFinished(async () => {
      await system.stop();
      await broker.stop();
    });
    const owner = ownerOf(system);
    const liveSlots = () => system.chip.firmware.liveSlots();
    const load = () => broker.latest["chipsite/chipsite/meter/PAPP/state"];
    await expect.poll(() => broker.latest["chipsite/chipsite/status"]).toBe("online");

    /** Waits out the messages that are in hand, and gives the count that was low enough. */
    async function slotsBelow(ceiling) {
      let slots;
      const look = () => {
        slots = liveSlots();
        return slots;
      };
      await expect.poll(look).toBeLessThan(ceiling);
      return slots;
    }

    // The first upload has a cost of its own, which is not that of the things.
    await owner.declare([]);
    const empty = liveSlots();

    async function fillAndEmpty(ceiling) {
      await owner.declare(FULL_HOUSE);
      await expect.poll(load).toBe("750");
      await slotsBelow(empty + FULL_HOUSE_SLOTS);
      await owner.declare([]);
      await expect.poll(load).toBe("");
      return slotsBelow(ceiling);
    }

    const settled = await fillAndEmpty(empty + KEY_SLOTS);
    await fillAndEmpty(settled + JITTER_SLOTS);
  });
});
