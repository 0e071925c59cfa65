import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { programWith } from "../tools/linux/app-programs.ts";
import { findAppHash } from "../tools/owners-app.ts";
import { LANGUAGE_RESULTS, languageApp } from "./language-app.ts";
import { startSdkSystem } from "./sdk-system.ts";

describe("an owner's app (sdk)", () => {
  test("means what it does on Node, though preloaded and stripped", async () => {
    const app = await languageApp(["length", "path", "_a"]);
    const system = await startSdkSystem({ app, waitsForLink: false });
    onTestFinished(() => system.stop());
    await expect.poll(() => system.hardware.link.isUp, { timeout: 280_000 }).toBe(true);
    expect(await (await system.lan("/results")).json()).toEqual(LANGUAGE_RESULTS);
    const stripped = await system.lan("/stripped?name=fround");
    expect([stripped.status, system.log.join("\n")]).toEqual([
      500,
      expect.stringContaining("not in the chip's image"),
    ]);
    // As `ota --image` finds it.
    expect(findAppHash(readFileSync(join(await programWith(app), "../mc.so")))).toBe(app.hash);
  });
});
