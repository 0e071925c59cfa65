import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../../cli/commands.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import manifest from "../../package.json" with { type: "json" };
import { chipsite, ROOT } from "./support/run.ts";

test("--version and --help", async () => {
  expect(await chipsite("--version")).toMatchObject({ code: 0, out: manifest.version });
  const { code, out } = await chipsite("--help");
  expect(code).toBe(0);
  for (const name of Object.keys(COMMANDS)) expect(out).toMatch(new RegExp(`^ +${name} {2,}\\w`, "m"));
});

test("every option is in its command's help and in the manual", async () => {
  const manual = readFileSync(join(ROOT, "docs/reference/command.md"), "utf8");
  for (const [name, load] of Object.entries(COMMANDS)) {
    expect(manual).toContain(`## ${name}\n`);
    const flags = Object.entries((await load()).args ?? {}).filter(([, { type }]) => type !== "positional");
    for (const [flag] of flags) {
      expect((await chipsite(name, "--help")).out).toContain(`--${flag}`);
      expect(manual).toContain(`\`--${flag}`);
    }
  }
});

test.each([
  [["publish"], 'There is no command "publish"'],
  [["constructor"], "There is no command"],
  [["card"], "PATH"],
  [["card", "a", "b"], "too many arguments"],
  [["push", "--host"], "--host needs a value"],
  [["init", "--wifi-pass=hunter22"], "There is no option --wifi-pass."],
  [["dev", "--port", "http"], "--port must be a port"],
  [["backups", "yesterday"], "such as 2026-04-20"],
  [["restore", "card", "--date", "../x"], "such as 2026-04-20"],
])("%j is a usage error", async (words, message) => {
  const { code, err } = await chipsite(...words);
  expect([code, err]).toEqual([2, expect.stringContaining(message)]);
  expect(err).toContain("--help");
  expect(err).not.toContain("hunter22");
});

test.each(["dev", "deploy", "push", "flash", "ota", "doctor"])(
  "%s outside a site folder points to init",
  async (name) => {
    const { code, err } = await chipsite(name, "--dir", temporaryFolder());
    expect([code, err]).toEqual([1, expect.stringContaining("chipsite init")]);
  },
);

test("a path that leads nowhere is named, with what to do", async () => {
  const folder = temporaryFolder();
  const { code, err } = await chipsite("init", folder, "--yes", "--wifi-pass-file", join(folder, "typo"));
  expect([code, err]).toEqual([1, expect.stringMatching(/typo.*Check that path/)]);
});

test("with --json, a failure is JSON too", async () => {
  const run = await chipsite("push", "--json", "--dir", temporaryFolder());
  expect(run.json()).toEqual({ error: run.err });
});
