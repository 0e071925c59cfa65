import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as budget from "./heap-budget.ts";

test("the chip's lwIP is built with the budget's sizes", () => {
  const settings = readFileSync(new URL("../moddable/esp32/sdkconfig.defaults", import.meta.url), "utf8");
  expect(settings.split("\n")).toEqual(
    expect.arrayContaining([
      `CONFIG_LWIP_MAX_SOCKETS=${budget.MAX_SOCKETS}`,
      `CONFIG_LWIP_TCP_ACCEPTMBOX_SIZE=${budget.MAX_LAN_SOCKETS}`,
      `CONFIG_LWIP_TCP_MSS=${budget.SEGMENT_BYTES}`,
      `CONFIG_LWIP_TCP_SND_BUF_DEFAULT=${budget.SEND_SEGMENTS * budget.SEGMENT_BYTES}`,
      `CONFIG_LWIP_TCP_WND_DEFAULT=${budget.RECEIVE_SEGMENTS * budget.SEGMENT_BYTES}`,
    ]),
  );
});
