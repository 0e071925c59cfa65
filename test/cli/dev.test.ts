import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freshAddress } from "../support/system.ts";
import {
  addressesOf,
  BIN,
  chipsite,
  configOf,
  FREE_PORTS,
  newSite,
  readFiles,
  start,
  writeFiles,
} from "./support/run.ts";

test("serves the folder, follows its edits, outlasts its mistakes, and stops on SIGINT", async () => {
  const cwd = await newSite({ "www/index.html": "one" });
  const config = readFiles(cwd)["config.txt"];
  const dev = start(process.execPath, [BIN, "dev", ...FREE_PORTS], { cwd });
  const { site } = await addressesOf(dev);
  const textOf = async (path) =>
    (await fetch(site + path, { headers: { "cf-connecting-ip": freshAddress() } })).text();
  expect(await textOf("/")).toBe("one");

  writeFiles(cwd, { "www/index.html": "two" });
  await expect.poll(() => textOf("/")).toBe("two");
  writeFiles(cwd, { "things.json": '[{"id":"lamp","kind":"switch","pin":25,"public":true}]' });
  await expect.poll(() => textOf("/api/things")).toContain("lamp");
  expect(dev.out.match(/\[chip\] chipsite \S+ on/g)).toHaveLength(1);
  writeFiles(cwd, { "www/what?.html": "" });
  await expect.poll(() => dev.err).toContain("Not reloaded");
  rmSync(join(cwd, "www"), { recursive: true });
  await expect.poll(() => textOf("/")).toContain("<html");

  const serve = (text) => `import { word } from "./lib/words/word.ts";
    export default (site) => site.get("/word", (c) => { ${text} });`;
  writeFiles(cwd, { "app.ts": serve("return c.text(word);"), "lib/words/other.ts": "" });
  await expect.poll(() => dev.err).toContain('app.ts:1: Could not resolve "./lib/words/word.ts"');
  for (const word of ["first", "second"]) {
    writeFiles(cwd, { "lib/words/word.ts": `export const word = "${word}";` });
    await expect.poll(() => textOf("/word")).toBe(word);
  }
  writeFiles(cwd, { "app.ts": serve("for (;;) word.length;") });
  await expect.poll(() => textOf("/word").then(() => dev.out)).toContain("An endless loop at app.ts:2");
  writeFiles(cwd, { "app.ts": serve("return c.text(word.toUpperCase());") });
  await expect.poll(() => textOf("/word")).toBe("SECOND");

  const edited = `${config}worker_key=another key\nsite_title=Renamed\n`;
  writeFiles(cwd, { "config.txt": edited });
  await expect.poll(() => textOf("/changelog.rss"), { timeout: 60_000 }).toContain("Renamed");

  dev.child.kill("SIGINT");
  const { code, out, err } = await dev.ended;
  expect([code, readFiles(cwd)["config.txt"]]).toEqual([0, edited]);
  expect(out + err).not.toContain(configOf(cwd).admin_pass);
  await expect(fetch(site)).rejects.toThrow();
});

test("keeps the simulated card, with its secrets, out of what is published", async () => {
  const folder = await newSite();
  const { code, err } = await chipsite("dev", "--dir", folder, "--data", join(folder, "www/data"));
  expect([code, err]).toEqual([2, expect.stringContaining("--data must lie apart")]);
});

test("says so when config.txt is too long", async () => {
  const folder = await newSite();
  writeFiles(folder, { "config.txt": "# padding\n".repeat(2000) });
  const { code, err } = await chipsite("dev", "--dir", folder, ...FREE_PORTS);
  expect([code, err.trim()]).toEqual([1, "config.txt would be longer than 12288 bytes."]);
});
