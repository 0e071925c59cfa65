import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FIRMWARE_VERSION } from "../../common/version.ts";
import { StorageError } from "../board.ts";
import { explainError } from "../net/http/router.ts";
import { createTestCore } from "../testing/test-core.ts";
import { ERROR_LOG_PATH, OLD_ERROR_LOG_PATH } from "./error-log.ts";

test("the firmware has the package's version", () => {
  const manifest = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
  expect(FIRMWARE_VERSION).toBe(manifest.version);
});

test.each([1.8e16, Number.NaN])(
  "a clock that a reset left at %d counts as not set, and the log works",
  (now) => {
    const { time, log, board } = createTestCore({ now });
    log.write("boot", "hello");
    expect([time.isSet, board.system.printed]).toEqual([false, ["unknown | boot | hello"]]);
  },
);

test("a repeating task that throws is logged and runs again, until it is closed", () => {
  const { timers, board } = createTestCore();
  let runs = 0;
  const timer = timers.every(1000, "chore", () => {
    throw new Error(`run ${++runs}`);
  });
  board.clock.advanceSync(2000);
  timer.close();
  board.clock.advanceSync(2000);
  expect(board.card.text(ERROR_LOG_PATH)).toBe(
    "2026-04-20T09:00:01+0000 | chore | run 1\n2026-04-20T09:00:02+0000 | chore | run 2\n",
  );
  expect(board.clock.pendingTimers).toBe(0);
});

test("the error log rotates between two bounded files", () => {
  const { log, board } = createTestCore();
  for (let entry = 0; entry < 1000; entry++) log.write("test", `${entry} ${"x".repeat(500)}`);
  expect(board.card.filePaths()).toEqual([ERROR_LOG_PATH, OLD_ERROR_LOG_PATH]);
  for (const path of board.card.filePaths()) expect(board.card.bytes(path).length).toBeLessThan(66_000);
  expect(board.card.text(ERROR_LOG_PATH)).toContain("| 999 x");
});

test("an entry stays on one line, and a repeat is written once in ten minutes", () => {
  const { log, board } = createTestCore();
  for (let minute = 0; minute <= 10; minute++) {
    log.write("test", "two\nlines");
    board.clock.advanceSync(60_000);
  }
  expect(board.card.text(ERROR_LOG_PATH).match(/\| two lines\n/g)).toHaveLength(2);
});

test("without a card the error log goes to flash", () => {
  const { log, board } = createTestCore();
  board.card.present = false;
  log.write("card", "gone");
  expect(board.flash.text(ERROR_LOG_PATH)).toContain("card | gone");
});

test("a restart flushes everyone, even past one that fails, and says why", () => {
  const { lifecycle, board } = createTestCore();
  lifecycle.register({ flush: () => board.card.openRead("/missing") });
  lifecycle.register({ flush: () => board.card.put("/count", `restarts so far: ${board.system.restarts}`) });
  lifecycle.restart("the owner asked");
  expect(board.card.text("/count")).toBe("restarts so far: 0");
  expect(board.card.text(ERROR_LOG_PATH)).toContain("restart | the owner asked");
  expect(board.system.restarts).toBe(1);
});

test("a restart that is held happens on release, and a release alone causes none", () => {
  const { lifecycle, board } = createTestCore();
  lifecycle.holdRestarts();
  lifecycle.releaseRestarts();
  lifecycle.holdRestarts();
  lifecycle.restart("the owner asked");
  expect(board.system.restarts).toBe(0);
  lifecycle.releaseRestarts();
  expect(board.system.restarts).toBe(1);
});

test.each([
  ["full", 507],
  ["absent", 503],
  ["not-found", 500],
  ["exists", 500],
  ["not-empty", 500],
  ["io", 500],
])("the card's fault %s is a sentence and a cure, and only the log has its path", (fault, status) => {
  const { log, board } = createTestCore();
  const error = new StorageError(fault, "/.restore/42.part");
  expect(error.message).toMatch(/^[A-Z][^/:]+\. [A-Z][^/:]+\.$/);
  expect(explainError(error, log)).toEqual([status, error.message]);
  expect(board.card.text(ERROR_LOG_PATH)).toContain(`| /.restore/42.part: ${error.message}`);
});
