import { beforeAll, expect, it } from "vitest";
import { describeOnXs } from "../../../test/support/engines.ts";
import { COMPILE_TIMEOUT_MS, createBench, createProbeEngine, until } from "../testing/probe.ts";

describeOnXs("the XS engine", () => {
  let engine;
  beforeAll(async () => {
    engine = await createProbeEngine("xs");
  }, COMPILE_TIMEOUT_MS);

  it("counts the firmware's live slots, and none for what it has closed", async () => {
    const { set, chip, reports } = await createBench(engine, (board, report) => {
      const kept = [];
      const key = new Uint8Array(1);
      const serial = board.io.openSerial({ receivePin: 16, baud: 9600 }, () => {
        serial.read(key);
        for (let index = 0; index < 100; index++) {
          if (key[0] === 1) kept.push({ index });
          board.flash.openWrite("/x").close();
          board.clock.clearTimeout(board.clock.setTimeout(() => {}, 1000));
          board.network.resolve("ntp", () => report("asked"));
        }
      });
    });
    const slotsAfter = async (key) => {
      set({ serial: { 16: [key] } });
      await until(() => expect(reports).toHaveLength(100));
      reports.length = 0;
      return chip.firmware.liveSlots();
    };
    const idle = await slotsAfter(0);
    expect(await slotsAfter(0)).toBe(idle);
    expect(await slotsAfter(1)).toBe(idle + 200);
  });

  it("crashes on a rejection that nothing handles, as the chip does", async () => {
    const { set, chip } = await createBench(engine, () => void Promise.reject(new Error("unheard")));
    set({});
    expect(chip.lastCrash).toContain("unheard");
  });

  it("crashes, and spares the host, when the stack runs out", async () => {
    const { set, chip } = await createBench(engine, () => {
      const descend = (depth) => descend(depth + 1) + 1;
      descend(0);
    });
    set({});
    expect(chip.lastCrash).toContain("XS stopped");
  });
});
