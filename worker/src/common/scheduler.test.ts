import { expect, test } from "vitest";
import { advance, testClock } from "../testing/clock.ts";
import { inRelay } from "../testing/site.ts";
import { Scheduler } from "./scheduler.ts";

test("schedules share the alarm, outlive the scheduler, repeat, and are retried after a failure", () =>
  inRelay(async ({ storage }) => {
    const start = testClock.now();
    const first = new Scheduler(storage, testClock);
    first.set("late", start + 500_000);
    first.set("hourly", start + 1000);
    first.set("failing", start + 2000);
    expect(await storage.getAlarm()).toBe(start + 1000);

    const scheduler = new Scheduler(storage, testClock);
    scheduler.define("hourly", () => start + 3_600_000);
    scheduler.define("failing", () => Promise.reject("as the test intends"));
    advance(2000);
    await scheduler.runDue();
    const waits = ["hourly", "failing", "late"].map((name) => scheduler.dueAt(name) - start);
    expect(waits).toEqual([3_600_000, 62_000, 500_000]);
    expect(await storage.getAlarm()).toBe(start + 62_000);
  }));
