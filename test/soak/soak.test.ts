import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";

// In a process of its own, since it takes over the timers and other globals.
test("four days with 60 faults, over the end of a year, agree with the model", {
  timeout: 400_000,
}, async () => {
  const flags = ["--seed", "2", "--days", "4", "--faults", "60", "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--disable-warning=ExperimentalWarning",
    `${import.meta.dirname}/main.ts`,
    ...flags,
  ]);
  const figures = JSON.parse(stdout);
  // Each kind of fault has struck, and each check has had something to look at.
  expect(Object.keys(figures).filter((name) => !(figures[name] > 0))).toEqual([]);
  expect(figures.archives).toBeGreaterThanOrEqual(3);
});
