import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, posix } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { isNewEnough } from "../../cli/bin/find-node.js";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import manifest from "../../package.json" with { type: "json" };
import { addressesOf, FREE_PORTS, ROOT, start, writeFiles } from "./support/run.ts";
import { stubToolchain } from "./support/toolchain.ts";

/** A user's shell does not have the project's own Node, so this has the computer's. */
const PATH = process.env.PATH.split(delimiter)
  .filter((path) => !path.includes("node_modules"))
  .join(delimiter);
/** Where the set-up has put a newer Node, if it had to. */
const XDG_CACHE_HOME = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
const IMPORT = /^(?:import|export) (?:[^;"]*? from )?"([^"]+)"|(?:\bimport\(|\)\.resolve\()"([^"]+)/gm;
const APP = `import { html, type Site } from "chipsite/app";
export default (site: Site) => site.get("/hello/:name", (c) => c.html(html\`<p>\${c.req.param("name")}</p>\`));
`;

const scratch = mkdtempSync(join(tmpdir(), "chipsite-"));
const env = {
  PATH,
  XDG_CACHE_HOME,
  HOME: scratch,
  npm_config_offline: "true",
  npm_config_update_notifier: "false",
};
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const installed = join(scratch, "node_modules/chipsite");
const bin = join(scratch, "node_modules/.bin/chipsite");
let paths;

// In place of a registry, npm is offered this checkout's copy of each dependency.
beforeAll(() => {
  const [packed] = JSON.parse(run(ROOT, "npm", "pack", "--json", "--pack-destination", scratch));
  paths = packed.files.map(({ path }) => path);
  const copies = Object.keys(manifest.dependencies).map((name) => [
    name,
    `file:${realpathSync(join(ROOT, "node_modules", name))}`,
  ]);
  writeFiles(scratch, { "package.json": JSON.stringify({ dependencies: Object.fromEntries(copies) }) });
  run(scratch, "npm", "install", "--ignore-scripts", "--no-audit", join(scratch, packed.filename));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
afterEach(() => vi.unstubAllEnvs());

async function initWithApp() {
  const options = { cwd: temporaryFolder(), env: { PATH, XDG_CACHE_HOME } };
  const init = await start(bin, ["init", "--yes", "--name", "Installed"], options).ended;
  expect(init.code, init.err).toBe(0);
  writeFiles(options.cwd, { "app.ts": APP });
  return options;
}

test("it ships what its modules import, and depends on exactly the packages that they do", () => {
  const missing = [];
  const used = new Set();
  // The board, and the module that is written for an app, import the SDK's modules by bare names.
  const modules = paths.filter(
    (path) => /^(cli|dist)\/.*\.js$/.test(path) && !/\/(built|esp32|moddable\/board)\/|owners-app/.test(path),
  );
  for (const path of modules) {
    for (const [, stated, called] of readFileSync(join(installed, path), "utf8").matchAll(IMPORT)) {
      const specifier = (stated ?? called).replace(/^#shared\/(.*)/, "/dist/lib/shared/src/$1.js");
      const target = posix.resolve("/", path, "..", specifier).slice(1);
      // What builds the pages is called in a checkout only.
      if (target.includes("device/site/build/") && called) continue;
      if (/^[./]/.test(specifier) && !paths.includes(target)) missing.push(`${path} imports ${specifier}`);
      if (!/^[./]/.test(specifier) && !isBuiltin(specifier)) used.add(/^(@[^/]+\/)?[^/]*/.exec(specifier)[0]);
    }
  }
  expect(missing).toEqual([]);
  expect([...used].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test("it ships the docs' pictures, and no tests, secrets or TypeScript of its own", () => {
  const pictures = readdirSync(join(ROOT, "docs/images")).map((name) => `docs/images/${name}`);
  expect(paths).toEqual(expect.arrayContaining(pictures));
  const unwanted = /\.test\.|node_modules|\.chipsite|config\.txt|\.dev\.vars|^(cli|dist)\/.*(?<!\.d)\.tsx?$/;
  expect(paths.filter((path) => unwanted.test(path))).toEqual([]);
});

test("installed, dev serves the site, the workbench and an app, whose types an editor knows", async () => {
  const options = await initWithApp();
  const dev = start(bin, ["dev", ...FREE_PORTS], options);
  const { site, lan } = await addressesOf(dev);
  const home = await fetch(site);
  expect([home.status, home.headers.get("x-served-by")]).toEqual([200, "chip"]);
  const [script] = /\/assets\/[^"]+\.js/.exec(await home.text());
  expect((await fetch(site + script)).status).toBe(200);
  expect(await (await fetch(`${lan}/changelog.rss`)).text()).toContain("Installed");
  expect(await (await fetch(`${site}/hello/Zoë`)).text()).toContain("<p>Zoë</p>");
  // Killed outright, only a launcher leaves a process that can clean up.
  dev.child.kill(isNewEnough(run(scratch, "node", "--version")) ? "SIGTERM" : "SIGKILL");
  await dev.ended;
  await expect(fetch(site)).rejects.toThrow();

  const check = () => run(options.cwd, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"));
  expect(check()).toBe("");
  writeFiles(options.cwd, { "app.ts": APP.replace("site.get", "site.got") });
  expect(check).toThrow(expect.objectContaining({ stdout: expect.stringContaining("'got' does not exist") }));
});

test("installed, it hands the SDK a firmware whose every source is there", async () => {
  const options = await initWithApp();
  stubToolchain(makeFirmwareImage(Buffer.alloc(1000)));
  const { MODDABLE, IDF_PATH } = process.env;
  const tools = { MODDABLE, IDF_PATH, PATH: IDF_PATH + delimiter + PATH };
  const built = await start(bin, ["flash", "--build-only"], { ...options, env: { ...options.env, ...tools } })
    .ended;
  expect(built.code, built.err).toBe(0);
  const sources = readdirSync(join(ROOT, "device/moddable"), { recursive: true }).filter((path) =>
    /^(manifest\.json|(board|esp32|tls\/c)\/.*\.(c|h|txt|csv|defaults))$/.test(path),
  );
  expect(sources.length).toBeGreaterThan(20);
  expect(sources.filter((path) => !existsSync(join(installed, "dist/lib/device/moddable", path)))).toEqual(
    [],
  );
});
