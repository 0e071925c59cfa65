import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { checkLinkRoute } from "../../cli/doctor/worker-checks.ts";
import { holdsLatitude, phonePhoto } from "../../device/common/pictures/testing/pictures.ts";
import { startSystem } from "../support/system.ts";
import { ownerOf } from "../things/owner.ts";
import { chipsite, siteFor } from "./support/run.ts";
import { stubToolchain } from "./support/toolchain.ts";

let system;
beforeAll(async () => {
  system = await startSystem();
});
afterAll(() => system?.stop());
afterEach(() => vi.unstubAllEnvs());

const site = (lines = "", files = {}) => siteFor(system, `worker_url=${system.urls.site}\n${lines}`, files);
const doctor = (folder, ...flags) => chipsite("doctor", "--dir", folder, "--host", system.urls.lan, ...flags);

/** The exit code, and for each name its checks as text. */
async function diagnose(folder, ...flags) {
  const run = await doctor(folder, "--json", ...flags);
  const found = { code: run.code };
  for (const { name, status, detail, cure } of run.json().checks) {
    expect(cure === "", `${name}: ${detail}`).toBe(status === "pass");
    found[name] = `${found[name] ?? ""}${status}: ${detail} ${cure}\n`;
  }
  return found;
}

test("a sound site passes, keeps its link, and has no secret printed", async () => {
  stubToolchain("");
  const found = await diagnose(site());
  for (const name of [
    "Config",
    "Secrets",
    "Files",
    "SDK",
    "LAN",
    "Firmware",
    "Link",
    "Worker",
    "Keys",
    "Site",
    "Photos",
  ]) {
    expect(found[name], name).toMatch(/^pass/);
  }
  const { code, out } = await doctor(site());
  expect([code, out]).toEqual([0, expect.stringContaining("0 faults")]);
  for (const key of ["admin_pass", "worker_key", "device_key"]) expect(out).not.toContain(system.config[key]);
  expect(await (await system.admin("/admin/info")).json()).toMatchObject({
    worker_connected: true,
    worker_reconnects: 0,
  });
});

test("names the public files that tell where they were taken, until a push has replaced them", async () => {
  const photo = await phonePhoto();
  const folder = site("", {
    "photos/a.jpg": photo,
    "www/scan.pdf": Buffer.concat([Buffer.from("%PDF"), photo]),
  });
  system.writeCard("/www/photos/a.jpg", photo);
  system.writeCard("/www/old/film.mp4", Buffer.concat([Buffer.alloc(300_000), photo]));
  onTestFinished(() => {
    for (const path of ["/www/old", "/www/scan.pdf"]) rmSync(system.cardPath(path), { recursive: true });
  });
  const named = async () => (await diagnose(folder)).Photos.match(/\S+(?= tells where)/g).sort();
  expect(await named()).toEqual(["/old/film.mp4", "/photos/a.jpg", "/scan.pdf"]);
  await chipsite("push", "--dir", folder, "--host", system.urls.lan);
  expect(holdsLatitude(await (await system.visit("/photos/a.jpg")).arrayBuffer())).toBe(false);
  expect(await named()).toEqual(["/old/film.mp4", "/scan.pdf"]);
});

test.each(["_redirects", "_headers"])(
  "an uploaded %s is not served, and is said to do nothing",
  async (name) => {
    const path = `/www/${name}`;
    onTestFinished(() => rmSync(system.cardPath(path)));
    const answer = await system.admin(`/_upload?path=${path}`, { method: "POST", body: "/a /b" });
    expect(await answer.text()).toMatch(`OK. ${path} has no effect. Move it`);
    expect((await diagnose(site())).Card).toMatch(`warn: ${path} has no effect. Move it`);
    for (const ask of [system.visit, system.lan]) expect((await ask(`/${name}`)).status).toBe(404);
  },
);

test("faults in the folder", async () => {
  vi.stubEnv("MODDABLE", undefined);
  const folder = site("status_led=36\nsite_title=Renamed\n", { "www/what?.html": "" });
  chmodSync(join(folder, "config.txt"), 0o644);
  execFileSync("git", ["init", "--quiet"], { cwd: folder });
  execFileSync("git", ["add", "config.txt"], { cwd: folder });
  expect(await diagnose(folder)).toMatchObject({
    code: 1,
    Config: expect.stringMatching(/^fail: config\.txt line \d+: status_led/),
    Secrets: expect.stringMatching(/git rm --cached.*chmod 600/s),
    Files: expect.stringMatching(/^fail: .*what\?\.html/),
    SDK: expect.stringMatching(/^warn: MODDABLE is not set.*Install/),
    Settings: expect.stringMatching(/^warn: .*site_title.*push --settings/),
  });
});

test.each([
  ["worker_key=another key, and a long one\n", "Keys", /^fail: worker_key does not match.*chipsite deploy/],
  ["device_key=\n", "Keys", /^fail: device_key does not match/],
  ["admin_pass=another password\n", "LAN", /^fail: .*401.*CHIPSITE_ADMIN_PASS/],
  ["worker_url=\n", "Worker", /^warn: .*LAN only.*chipsite deploy/],
])("%j shows under %s", async (lines, name, pattern) => {
  expect((await diagnose(site(lines)))[name]).toMatch(pattern);
});

test("a load on a pin that decides how the chip boots is a warning", async () => {
  const owner = ownerOf(system);
  await owner.declare([{ id: "pump", kind: "switch", pin: 12 }]);
  onTestFinished(() => owner.declare([]));
  expect((await diagnose(site())).Things).toMatch(/^warn: .*pump.*pin 12.*another pin/);
});

test("an address that is neither a Worker's nor a chip's", async () => {
  const { workbench } = system.urls;
  const found = await diagnose(site(`worker_url=${workbench}\n`), "--host", workbench);
  expect(found.LAN).toMatch(/^fail: .*is not chipsite's.*--host.*chipsite flash/);
  expect(found.Worker).toMatch(/^fail: .*is not chipsite's/);
});

test("public_url must answer as the Worker does, and a zone's challenge is named", async () => {
  let reply: [number, object, string] = [200, {}, "pong"];
  const zone = createServer((_, response) => response.writeHead(reply[0], reply[1]).end(reply[2]));
  await once(zone.listen(0, "127.0.0.1"), "listening");
  const folder = site(`public_url=http://127.0.0.1:${zone.address().port}\n`);
  expect((await diagnose(folder)).Domain).toMatch(/^pass/);
  reply = [403, { "cf-mitigated": "challenge" }, "Just a moment"];
  expect((await diagnose(folder)).Domain).toMatch(/^warn: .*challenges programs/);
  reply = [503, {}, "offline"];
  expect((await diagnose(folder)).Domain).toMatch(/^fail: .*does not answer as the Worker does/);
  zone.close().closeAllConnections();
  expect((await diagnose(folder)).Domain).toMatch(/^fail: .*cannot be reached/);
});

test("a link through a zone is a warning, and one to workers.dev is not", () => {
  expect(checkLinkRoute({ worker_url: "wall.example.workers.dev" })).toEqual([]);
  expect(checkLinkRoute({ worker_url: "wall.example.com" })).toMatchObject([
    { status: "warn", cure: expect.stringContaining("public_url to wall.example.com") },
  ]);
});

test("a chip that is off is missed on both sides, and the keys are still checked", async () => {
  system.set({ power: false });
  await system.waitForLink(false);
  expect(await diagnose(site(`worker_url=${system.urls.site}\n`))).toMatchObject({
    code: 1,
    LAN: expect.stringMatching(/^fail: .*does not answer.*--host/),
    Keys: expect.stringMatching(/^pass/),
    Site: expect.stringMatching(/^fail: The Worker has no chip/),
  });
  expect((await diagnose(site(`worker_url=${system.urls.lan}\n`))).Worker).toMatch(
    /^fail: .*cannot be reached/,
  );
});
