import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { splitCoordinates } from "../../cli/init/settings.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { chipsite, configOf, newSite, readFiles, spawnChipsite, writeFiles } from "./support/run.ts";

afterEach(() => vi.unstubAllEnvs());

test("writes what the flags say, with fresh secrets that are neither printed nor seen by git", async () => {
  const cwd = temporaryFolder();
  const place = ["--place", "São Paulo", "--latitude", "-23.55", "--longitude", "-46.63"];
  const wifi = ["--wifi-ssid", "Home #2", "--wifi-pass-file", "-"];
  const words = ["init", "my site", "--yes", "--name", "Zoë's wall", ...wifi, ...place];
  const run = await spawnChipsite(words, { cwd, input: "pass = #word\r\n", env: { TZ: "Europe/Berlin" } });
  expect(run.code, run.err).toBe(0);
  const folder = join(cwd, "my site");
  const config = configOf(folder);
  expect(config).toMatchObject({
    site_title: "Zoë's wall",
    hostname: "zoes-wall",
    wifi_ssid: "Home #2",
    wifi_pass: "pass = #word",
    location: "São Paulo",
    latitude: -23.55,
    longitude: -46.63,
  });
  expect(readFiles(folder)["config.txt"]).toContain("timezone=CET-1CEST,M3.5.0,M10.5.0/3\n");
  const other = configOf(await newSite());
  for (const key of ["admin_pass", "worker_key", "device_key"]) {
    expect(config[key].length).toBeGreaterThan(20);
    expect(config[key]).not.toBe(other[key]);
    expect(run.out + run.err).not.toContain(config[key]);
  }
  expect(statSync(join(folder, "config.txt")).mode & 0o777).toBe(0o600);
  const git = (...args) => execFileSync("git", args, { cwd: folder, encoding: "utf8" });
  git("init", "--quiet");
  expect(git("status", "--porcelain")).toBe(
    "?? .gitignore\n?? changelog.txt\n?? things.json\n?? tsconfig.json\n",
  );
});

test.each([
  ["Asia/Kolkata", /^(IST|<\+0530>)-5:30$/],
  ["America/New_York", /^EST5EDT,M3\.2\.0,M11\.1\.0$/],
  ["NZST-12NZDT,M9.5.0,M4.1.0/3", /^NZST-12NZDT,M9\.5\.0,M4\.1\.0\/3$/],
])("the computer's zone %s becomes a POSIX string", async (zone, posix) => {
  vi.stubEnv("TZ", zone);
  expect(/^timezone=(.*)$/m.exec(readFiles(await newSite())["config.txt"])[1]).toMatch(posix);
});

test("a second run changes nothing", async () => {
  const folder = await newSite({ "things.json": "[]" });
  const before = readFiles(folder);
  const run = await chipsite("init", folder, "--yes", "--json", "--name", "Other");
  expect([run.json().written, readFiles(folder)]).toEqual([[], before]);
  expect(run.err).toContain("already has site_title");
});

test("a clone of a deployed folder is told that its keys are new", async () => {
  const folder = writeFiles(temporaryFolder(), { "chipsite.json": '{"version":1,"worker":"wall"}' });
  expect((await chipsite("init", folder, "--yes")).err).toContain("these keys are new");
  expect((await chipsite("init", folder, "--yes")).err).toBe("");
});

test("HelloESP's config.txt keeps its key, and gets no second one", async () => {
  const text = "# mine\r\nwifi_ssid=Home\r\nworker_key=the old key\r\nworker_exclusive=true\r\n";
  const folder = writeFiles(temporaryFolder(), { "config.txt": text, changelog: "2026-01-01 Hi" });
  await chipsite("init", folder, "--yes");
  const { admin_pass } = configOf(folder);
  expect(readFileSync(join(folder, "config.txt"), "utf8")).toBe(`${text}admin_pass=${admin_pass}\r\n`);
  expect(existsSync(join(folder, "changelog.txt"))).toBe(false);
});

test.each([
  [[], "Add --yes"],
  [["--yes", "--name", "a\nadmin_pass=x"], "one line"],
  [["--yes", "--name", "x".repeat(65)], "site_title"],
  [["--yes", "--wifi-ssid", "x".repeat(33)], "wifi_ssid"],
  [["--yes", "--latitude", "91", "--longitude", "0"], "latitude"],
  [["--yes", "--timezone", "Mars/Olympus"], "timezone"],
])("%j is refused, and nothing is written", async (flags, message) => {
  const folder = join(temporaryFolder(), "site");
  const { code, err } = await chipsite("init", folder, ...flags);
  expect([code, err, existsSync(folder)]).toEqual([2, expect.stringContaining(message), false]);
});

test.each(["52.52, 13.40", "52.52,13.40", "52.52 13.40", " 52.52; 13.40 "])("reads the place %j", (typed) => {
  expect(splitCoordinates(typed)).toEqual({ latitude: "52.52", longitude: "13.40" });
});

test.each([", ", " ", ""])("splits coordinates that end in letters at %j", (gap) => {
  expect(splitCoordinates(`52° 30′ N${gap}0.25° W`)).toEqual({ latitude: "52° 30′ N", longitude: "0.25° W" });
});
