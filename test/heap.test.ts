import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { xsEngine } from "../device/sim/xs/xs-engine.ts";
import { describeOnXs } from "./support/engines.ts";
import { openSocket } from "./support/raw-http.ts";
import { startSystem } from "./support/system.ts";

/** Of the chip's 4,348 slots, 80% may be used; TLS, the SDK and requests in flight need the rest of those. */
const IDLE_SLOT_BUDGET = 1700;

/** What a sensor sample or a row of the display holds for a moment. One slot leaked a relayed request is 100. */
const JITTER_SLOTS = 20;

describeOnXs("the heap on XS", () => {
  let system;
  let onLan = 0;
  let relayed = 0;
  const liveSlots = () => system.chip.firmware.liveSlots();

  /** Makes 500 requests on the LAN and 5 through the link, where a new name keeps the edge from answering. */
  async function runBatch() {
    (await openSocket(system.urls.lan)).end();
    onLan += 500;
    for (let count = 0; count < 5; count++) {
      const response = await system.visit(`/missing-${++relayed}.${relayed}`);
      expect([response.status, await response.text()]).toEqual([404, "lost"]);
    }
    await expect
      .poll(() => system.log.findLast((line) => line.includes("answered")))
      .toMatch(new RegExp(` ${onLan}$`));
  }

  beforeAll(async () => {
    const entry = fileURLToPath(new URL("../device/sim/testing/self-loading-firmware.ts", import.meta.url));
    system = await startSystem({
      engine: await xsEngine({ entry }),
      files: { "/www/small.txt": "small", "/www/404.html": "lost" },
    });
  });
  afterAll(() => system?.stop());

  test("idles inside its budget, and has not grown after 10,000 requests", { timeout: 400_000 }, async () => {
    await expect.poll(liveSlots).toBeLessThan(IDLE_SLOT_BUDGET);
    await runBatch();
    const warm = liveSlots();
    for (let batch = 0; batch < 20; batch++) await runBatch();
    await expect.poll(liveSlots).toBeLessThanOrEqual(Math.min(IDLE_SLOT_BUDGET, warm + JITTER_SLOTS));
  });
});
