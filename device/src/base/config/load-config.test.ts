import { expect, test } from "vitest";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestBoard } from "../../testing/test-core.ts";
import { loadConfig } from "./load-config.ts";

test("the card's settings outlast the card, and flash is written only when they change", () => {
  const board = createTestBoard({ card: new MemoryVolume({ "/config.txt": "wifi_ssid=home\nsd_cs=4" }) });
  expect(loadConfig(board)).toMatchObject({ config: { wifi_ssid: "home" }, cardPins: { select: 5 } });
  const changes = board.flash.changes;
  loadConfig(board);
  expect(board.flash.changes).toBe(changes);

  board.card.present = false;
  expect(loadConfig(board)).toMatchObject({
    config: { wifi_ssid: "home" },
    cardPins: { select: 4 },
    cardMounted: false,
    usesCard: true,
  });
});

test("a chip that never had a card uses the baked settings and keeps its data in flash", () => {
  const board = createTestBoard({ builtIn: new MemoryVolume({ "/config.txt": "wifi_ssid=baked" }) });
  board.card.present = false;
  expect(loadConfig(board)).toMatchObject({ config: { wifi_ssid: "baked" }, usesCard: false, problems: [] });
});

test.each(["/CONFIG.TXT", "/config.txt.txt", "/config.txt.bak"])("%s is found", (path) => {
  const board = createTestBoard({ card: new MemoryVolume({ [path]: "wifi_ssid=home" }) });
  expect(loadConfig(board).config.wifi_ssid).toBe("home");
});

test("a file too long to read is a problem, not a crash", () => {
  const board = createTestBoard({ card: new MemoryVolume({ "/config.txt": "#".repeat(20_000) }) });
  expect(loadConfig(board).problems).toEqual(["/config.txt is longer than 12288 bytes"]);
});
