import { expect, test } from "vitest";
import { createTestCore } from "../../../testing/test-core.ts";
import { HealthTrail } from "./health-trail.ts";

test("keeps the last hour, oldest first, with gaps where there was no Wi-Fi", () => {
  const core = createTestCore();
  const { system, clock, wifi } = core.board;
  system.freeHeapBytes = 1280;
  const trail = new HealthTrail(core);
  expect([trail.heapBytes, trail.rssi]).toEqual([[1280], [-58]]);
  for (let minute = 1; minute <= 70; minute++) {
    system.freeHeapBytes = 12_800 * minute;
    if (minute === 70) wifi.status = () => undefined;
    clock.advanceSync(60_000);
  }
  expect(trail.heapBytes).toEqual(Array.from({ length: 60 }, (_, index) => 12_800 * (index + 11)));
  expect(trail.rssi.slice(-2)).toEqual([-58, null]);
});
