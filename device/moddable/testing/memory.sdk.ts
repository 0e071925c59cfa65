import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CONSOLE_LENGTH } from "#shared/limits";
import { recordReading } from "../tools/linux/budget.ts";
import type { MemoryReading } from "../tools/linux/sdk-engine.ts";
import { SCENARIOS, SYSTEM_OPTIONS, underLoad } from "./scenarios.ts";
import { expectWithinBudget, type SdkSystem, startSdkSystem } from "./sdk-system.ts";

/** What bounded state, such as the display's page and the last line logged, may differ by between idle moments. */
const IDLE_SLACK = { slots: 60, chunkBytes: 1024 };

describe("the heap (sdk)", () => {
  let system: SdkSystem;
  let idle: MemoryReading;

  beforeAll(async () => {
    system = await startSdkSystem(SYSTEM_OPTIONS);
  });
  afterAll(() => system?.stop());

  test("boot and first link", async () => {
    expectWithinBudget("boot and first link", await system.engine.measure());
  });

  test("first visitors", async () => {
    // The console keeps the latest page views, so it must be full before idle use is taken.
    // The edge passes on only as many of a burst as fit in one message, so the visits go on until then.
    async function visitAndReadConsole(): Promise<unknown> {
      await (await system.visit("/")).arrayBuffer();
      return (await system.lan("/console.json", { headers: { connection: "close" } })).json();
    }
    await expect.poll(visitAndReadConsole).toHaveLength(CONSOLE_LENGTH);
    await underLoad(system, async () => {});
    expectWithinBudget("first visitors", await system.engine.measure());
    idle = await whenQuiet();
  });

  test.each(SCENARIOS)("$name", async ({ name, run }) => {
    await system.engine.measure();
    await run(system);
    expectWithinBudget(name, await system.engine.measure());
  });

  test("use returns to idle", async () => {
    // The firmware may hear of the last closes a moment after the simulator does.
    const isIdle = ({ slots }: MemoryReading) => slots <= idle.slots + IDLE_SLACK.slots;
    let after = await whenQuiet();
    for (let tries = 0; tries < 200 && !isIdle(after); tries++) after = await whenQuiet();
    recordReading("idle before", { ...idle, peakSlots: idle.slots, peakChunkBytes: idle.chunkBytes });
    recordReading("idle after", { ...after, peakSlots: after.slots, peakChunkBytes: after.chunkBytes });
    expect(after.slots).toBeLessThanOrEqual(idle.slots + IDLE_SLACK.slots);
    expect(after.chunkBytes).toBeLessThanOrEqual(idle.chunkBytes + IDLE_SLACK.chunkBytes);
    expect(system.chip.boots).toBe(1);
    expect(system.log.filter((line) => line.includes("is damaged"))).toEqual([]);
  });

  /** Reads the heap once the link is the only connection left. */
  async function whenQuiet(): Promise<MemoryReading> {
    await expect.poll(() => system.chip.stack?.connectionCount).toBe(1);
    await system.engine.measure();
    return system.engine.measure();
  }
});
