import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { appOf } from "../../../test/support/app.ts";
import { describeOnXs } from "../../../test/support/engines.ts";
import { Boot } from "../board/boot.ts";
import { createClock, Timekeeper } from "../board/clock.ts";
import { nodeEngine } from "../board/engine.ts";
import { startFirmware } from "../testing/app-firmware.ts";
import { xsEngine } from "../xs/xs-engine.ts";

function testEngine(makeEngine) {
  let engine;
  beforeAll(async () => {
    engine = await makeEngine();
  });

  function start(app) {
    const lines = [];
    const boot = new Boot((error, reason) => {
      boot.end();
      lines.push(`${reason}: ${error}`);
    });
    onTestFinished(() => boot.end());
    const system = { print: (line) => void (boot.isAlive && lines.push(line)) };
    boot.call(() => engine.run({ system, clock: createClock(boot, new Timekeeper()) }, boot, app));
    return lines;
  }

  test("an error is placed in the owner's file, past an await or a package", async () => {
    const source = `import { fail } from "strict";
      import { read } from "./lib/read.ts";
      export default async (site) => {
        await site.attempt(async () => {
          await 1;
          read(null);
        });
        await site.attempt(() => {
          fail();
        });
      };`;
    const lines = start(
      await appOf(source, {
        "lib/read.ts": "type T = { a: 1 };\n\nexport function read(t: T) {\n  return t.a;\n}",
        "node_modules/strict/index.js": "export function fail() { throw new Error(); }",
      }),
    );
    await expect.poll(() => lines).toEqual(["lib/read.ts:4", "app.ts:9"]);
  });

  test("each boot has fresh modules, no global of the engine's, and loops that mean the same", async () => {
    const app = await appOf(`let boots = 0;
      export default (site) => {
        const pairs = [];
        outer: for (const a of [1, 2]) for (let b = 0; ; b++) if (b > 1) continue outer; else pairs.push(() => ({ b }));
        do boots++; while (false);
        site.log([boots, typeof process, typeof setImmediate, pairs.map((pair) => pair().b)].join());
      };`);
    expect([start(app), start(app)].flat()).toEqual(Array(2).fill("1,undefined,undefined,0,1,0,1"));
  });

  test("an endless loop that awaits and catches resets the chip, and names its line", async () => {
    const lines = start(
      await appOf(`export default (site) => site.after(0, () => site.attempt(async () => {
        for (;;) try { await 1; for (;;) {} } catch {}
      }));`),
    );
    await expect
      .poll(() => lines, { timeout: 30_000 })
      .toEqual([expect.stringMatching(/^watchdog: An endless loop at app.ts:2 /)]);
  });

  test("calls that are too deep for the chip are reported at their line", async () => {
    const source = (depth) => `const sum = (n) => n && n + sum(n - 1);
      export default (site) => { for (let i = 0; i < 9; i++) sum(${depth}); site.log("done"); };`;
    expect(start(await appOf(source(20)))).toEqual(["done"]);
    expect(start(await appOf(source(100)))).toEqual([expect.stringContaining("app.ts:1 go over 64"), "done"]);
  });
  return start;
}

describe("an app on Node", () => {
  const start = testEngine(() => nodeEngine(startFirmware));

  test.each(["/^(a+)+$/i.test(text)", 'text.split(new RegExp("(?=(a+)+$)"))'])(
    "%s resets the chip, and names its line",
    async (match) => {
      const app = await appOf(`const text = "a".repeat(99) + "!";
      export default (site) => site.attempt(() => ${match});`);
      expect(start(app)).toEqual([expect.stringMatching(/^watchdog: A pattern at app.ts:2 /)]);
    },
  );

  test("a pattern that could backtrack means the same", async () => {
    const app = await appOf(`const pairs = /(?<pair>ab)+/g;
      export default (site) => site.log(["1ab2abab".replace(pairs, "[$<pair>]"), "1ab2".split(pairs),
        [..."ab ab".matchAll(pairs)].length, pairs.test("ab"), pairs.lastIndex].join(" "));`);
    expect(start(app)).toEqual(["1[ab]2[ab] 1,ab,2 2 true 2"]);
  });
});

describeOnXs("an app on XS", () => {
  const entry = fileURLToPath(new URL("../testing/app-firmware.ts", import.meta.url));
  const start = testEngine(() => xsEngine({ entry }));

  test("a rejection that nobody handles is printed and outlived, as on the chip", async () => {
    const lines = start(
      await appOf(`export default (site) => {
        Promise.reject(new Error("late"));
        site.after(0, () => site.log("alive"));
      };`),
    );
    await expect
      .poll(() => lines, { timeout: 30_000 })
      .toEqual(["unhandled rejection: Error: late (app.ts:2)", "alive"]);
  });
});
