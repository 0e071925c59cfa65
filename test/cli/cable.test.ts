import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { choosePort } from "../../cli/cable/find-port.ts";
import { writeRelease } from "../../device/moddable/tools/release.ts";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { accessibilityProblems, describeInBrowser, launchBrowser, openTab } from "../support/browser.ts";
import { startSystem } from "../support/system.ts";
import { plugInBoard } from "./support/boot-rom.ts";
import { chipsite, configOf, newSite, writeFiles } from "./support/run.ts";

const MEGABYTE = 1 << 20;
const HOME = { ssid: "Home", password: "open sesame" };
const PARTS = { bootloader: 0x1000, "partition-table": 0x8000, otadata: 0x9000, app: 0x10000 };
const TYPES = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" };

/** What ESP-IDF leaves of a build, with noise for code. */
function board(name, chipFamily, megabytes) {
  const parts = Object.entries(PARTS);
  const list = parts.map(([part, at]) => [part, { offset: `0x${at.toString(16)}`, file: `${part}.bin` }]);
  const files = parts.map(([part]) => [`build/${part}.bin`, randomBytes(part === "app" ? 40_000 : 3072)]);
  const projectFolder = writeFiles(temporaryFolder(), {
    "build/flasher_args.json": JSON.stringify(Object.fromEntries(list)),
    ...Object.fromEntries(files),
  });
  return { board: { name, chipFamily, flashBytes: megabytes * MEGABYTE }, projectFolder };
}

let system;
let release;
beforeAll(async () => {
  system = await startSystem({
    config: false,
    waitsForLink: false,
    settings: { networks: [HOME], unplugged: ["card"] },
  });
  release = join(system.folders.card, "../release");
});
afterAll(() => system?.stop());

let written;
function released() {
  written ??= writeRelease(release, [
    board("small", "ESP32", 4),
    board("large", "ESP32", 8),
    board("s3", "ESP32-S3", 8),
  ]);
  return written;
}

async function flash(plugged, folder, ...flags) {
  await released();
  return chipsite("flash", "--image", release, "--port", plugged.port, "--dir", folder, ...flags);
}

const partOf = (name, file) => readFileSync(join(release, name, file));

test("a release's hashes are as sha256sum reads them, and it replaces no other folder", async () => {
  await released();
  const checked = execFileSync("openssl", ["dgst", "-sha256", "-r", "s3/firmware.bin"], { cwd: release });
  expect(readFileSync(join(release, "SHA256SUMS"), "utf8")).toContain(String(checked).replace("*", " "));
  await expect(writeRelease(writeFiles(temporaryFolder(), { "notes.txt": "" }), [])).rejects.toThrow(
    "other files",
  );
});

test("flash --image writes around the chip's files, and a chip without a card gets the folder's settings", async () => {
  const folder = await newSite();
  const description = "Zoë’s 🛠 ".repeat(18).trim();
  appendFileSync(
    join(folder, "config.txt"),
    `wifi_ssid=${HOME.ssid}\nwifi_pass=${HOME.password}\nsite_description=${description}\n`,
  );
  const plugged = await plugInBoard(system.hardware.console);
  const { boots } = system.state();
  const run = await flash(plugged, folder, "--json");
  expect(run.json()).toMatchObject({ board: "small", settings: true, address: "http://127.0.0.1/" });
  expect(run.err).toMatch(/% firmware\.bin/);
  expect(plugged.flash.indexOf(partOf("small", "firmware.bin"))).toBe(PARTS.app);
  expect(new Set(plugged.flash.subarray(0xb000, PARTS.app))).toEqual(new Set([0x5a]));
  await expect.poll(system.state).toMatchObject({ boots: boots + 1, network: { ssid: HOME.ssid } });
  expect(configOf(system.folders.flash)).toEqual({ ...configOf(folder), site_description: description });
  expect(run.out + run.err).not.toContain(HOME.password);
});

test("settings that the chip refuses change nothing", async () => {
  const folder = writeFiles(temporaryFolder(), { "config.txt": "site_title=Changed\nadmin_pass=abc\n" });
  const run = await flash(await plugInBoard(system.hardware.console), folder);
  expect([run.code, run.err]).toEqual([
    1,
    expect.stringContaining("kept its old settings: admin_pass needs 8"),
  ]);
  expect(await (await system.lan("/")).text()).not.toContain("Changed");
});

test("an empty setting goes back to its default, as with push, but an empty login or network stays", async () => {
  const hand = async (text) => {
    const { boots } = system.state();
    const folder = writeFiles(temporaryFolder(), { "config.txt": text });
    expect((await flash(await plugInBoard(system.hardware.console), folder)).code).toBe(0);
    await expect.poll(() => system.state().boots).toBe(boots + 1);
    return configOf(system.folders.flash);
  };
  const before = await hand("location=Shed\nadmin_pass=a long one\n");
  expect(before.location).toBe("Shed");
  expect(await hand("location=\nadmin_pass=\nwifi_ssid=\n")).toEqual({ ...before, location: "" });
});

test("the image is the largest that fits, unless the chip has another's partitions", async () => {
  const choose = async (prepare) => {
    const plugged = await plugInBoard(undefined, { megabytes: 16 });
    await released();
    prepare?.(plugged.flash);
    return (await flash(plugged, temporaryFolder(), "--json")).json();
  };
  expect(await choose()).toMatchObject({ board: "large", settings: false });
  const small = (bytes) => partOf("small", "partitions.bin").copy(bytes, PARTS["partition-table"]);
  expect(await choose(small)).toMatchObject({ board: "small" });
});

test("a wrong chip, a damaged release and a failed write each get a sentence", async () => {
  const empty = temporaryFolder();
  const plugged = await plugInBoard();
  const wrong = await chipsite(
    "flash",
    "--image",
    join(await released().then(() => release), "s3"),
    "--port",
    plugged.port,
  );
  expect(wrong.err).toContain(
    "This is an ESP32 with 4MB of flash, and the firmware needs an ESP32-S3 with 8MB.",
  );
  expect(plugged.flash.equals(Buffer.alloc(4 * MEGABYTE, 0x5a))).toBe(true);
  expect((await flash(await plugInBoard(undefined, { losesWrites: true }), empty)).err).toMatch(
    /MD5.*Try again/,
  );
  expect((await flash({ port: join(empty, "ttyUSB9") }, empty)).err).toMatch(/Cannot open .*Check the cable/);
  expect((await chipsite("flash", "--image", empty)).err).toContain("is not a release");
  cpSync(release, empty, { recursive: true });
  appendFileSync(join(empty, "small/firmware.bin"), "x");
  expect((await chipsite("flash", "--image", empty)).err).toContain("firmware.bin is damaged");
});

test("the port is the only board's, and is never guessed", () => {
  const [one, other] = [
    { path: "COM3", vendorId: "10C4" },
    { path: "COM7", vendorId: "303a" },
  ];
  const rest = [{ path: "COM1" }, { path: "COM4", vendorId: "046d" }];
  expect(choosePort([...rest, one])).toBe(one);
  expect(choosePort([one, other], "COM7")).toBe(other);
  expect(() => choosePort([one, other])).toThrow("COM3 or COM7");
  expect(() => choosePort(rest)).toThrow("No board is plugged in");
});

test("monitor shows the log without control characters, until the board goes", async () => {
  const plugged = await plugInBoard(system.hardware.console, { isLoading: false });
  const shown = [];
  const spy = vi.spyOn(process.stdout, "write").mockImplementation((text) => shown.push(text) > 0);
  onTestFinished(() => spy.mockRestore());
  const running = chipsite("monitor", "--port", plugged.port);
  await expect.poll(() => plugged.sockets.length).toBe(1);
  system.hardware.print("signed by \x1b[2JZoë");
  plugged.sockets[0].end();
  expect([(await running).code, shown.join("")]).toEqual([0, expect.stringContaining("signed by [2JZoë\n")]);
});

/** Web Serial with one port, which leads to `toChip` and from `fromChip`. */
function offerPort() {
  const port = {
    async open() {
      port.readable = new ReadableStream({
        start: (stream) =>
          Object.assign(window, { fromChip: (bytes) => stream.enqueue(new Uint8Array(bytes)) }),
      });
      port.writable = new WritableStream({ write: (bytes) => window.toChip([...bytes]) });
    },
    async close() {
      window.fromChip = undefined;
    },
    addEventListener() {},
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}

describeInBrowser("the installer page", () => {
  test("sets the admin password, and opens ESP Web Tools with the chosen board's manifest", async () => {
    await released();
    const server = createServer(({ url }, response) => {
      const file = join(release, url === "/" ? "index.html" : url);
      response.setHeader("content-type", TYPES[extname(file)] ?? "").end(readFileSync(file));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const browser = await launchBrowser();
    onTestFinished(() => browser.close().then(() => void server.close()));
    const { console } = system.hardware;
    const tab = await openTab(browser, `http://127.0.0.1:${server.address().port}/`, {
      async prepare(page) {
        await page.addInitScript(offerPort);
        await page.exposeFunction("toChip", (bytes) => console.send(Uint8Array.from(bytes)));
        console.onOutput = (bytes) =>
          page.evaluate((all) => window.fromChip?.(all), [...bytes]).catch(() => {});
      },
    });
    const { page } = tab;
    expect(await accessibilityProblems(page)).toEqual([]);

    const { boots } = system.state();
    await page.getByLabel("Admin password").fill("abc");
    await page.getByText("Send by cable").click();
    await page.getByText("The password needs 8").waitFor();
    await page.getByLabel("Admin password").fill("a long one # truly");
    await page.getByText("Send by cable").click();
    await page.getByText("Saved. Open http://").waitFor();
    expect(configOf(system.folders.flash).admin_pass).toBe("a long one # truly");
    await expect.poll(() => system.state().boots).toBe(boots + 1);

    await page.getByLabel("ESP32-S3 with 8 MB").check();
    await page.getByText("Connect and install").click();
    await page.getByText("Logs & Console").waitFor();
    expect([tab.requests.includes("/s3/manifest.json"), tab.foreignRequests]).toEqual([true, []]);
  });
});
