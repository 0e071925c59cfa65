import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openBook } from "../../src/site/guestbook/testing/book.ts";
import { MemoryVolume } from "../../src/testing/memory-volume.ts";
import { defaultConditions } from "../board/conditions.ts";
import { temporaryFolder } from "../testing/probe.ts";
import { writeDemoCard } from "./demo-card.ts";

const NOW = new Date("2027-01-01T10:02:00Z");

describe("the demo card", () => {
  it("holds a year of labelled data that the firmware can read", async () => {
    const folder = temporaryFolder();
    const read = (name) => readFileSync(join(folder, name), "utf8");
    expect(writeDemoCard(folder, NOW)).toBe(true);

    const daysInTheLongOutage = 2;
    expect(readdirSync(join(folder, "logs/2026"))).toHaveLength(365 - daysInTheLongOutage);
    const today = read("logs/2027/2027-01-01.csv").trim().split("\n").slice(1);
    expect(today.at(-1)).toMatch(/^2027-01-01T10:00:00/);
    expect(Number(today.at(-1).split(",")[4])).toBeCloseTo(defaultConditions().temperatureC, 1);
    const visits = today.reduce((sum, row) => sum + Number(row.split(",")[15]), 0);
    expect(read("daily.txt")).toBe(`2027-01-01,${visits}\n`);
    const month = (label) => JSON.parse(read(`stats/monthly/${label}.json`));
    expect(month("2026-12").visitors).toBeGreaterThan(month("2025-12").visitors);
    expect(month("2026-07").temp_c.avg).toBeGreaterThan(month("2026-01").temp_c.avg + 2);
    expect(read("stats/checkpoint.bin")).toContain("2026-W53\u00002027-01\u00002027\u0000");

    const card = new MemoryVolume({
      "/guestbook.csv": read("guestbook.csv"),
      "/changelog.txt": read("changelog.txt"),
    });
    const { all, get, logged } = await openBook(card);
    for (const { name } of await all()) expect(name).toMatch(/^Sample visitor/);
    expect((await get("/guestbook/entries")).hasMore).toBe(true);
    expect((await get("/changelog.json")).map(({ title }) => title.slice(0, 7))).toEqual(
      Array(4).fill("Sample:"),
    );
    expect(logged()).not.toMatch(/row \d|line \d/);
  });

  it("is not written over a card that has been in use", () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "visitors.txt"), "7");
    expect([writeDemoCard(folder, NOW), readdirSync(folder)]).toEqual([false, ["visitors.txt"]]);
  });
});
