import { existsSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, test, vi } from "vitest";
import { temporaryFolder } from "../../device/sim/testing/probe.ts";
import { chipsite, configOf } from "./support/run.ts";

const terminal = vi.hoisted(() => ({ keys: [], screen: "" }));

vi.mock("../../cli/core/output.ts", async (original) => ({
  ...(await original()),
  isInteractive: () => true,
}));

// The real prompts, each on a keyboard that types the next of `terminal.keys`.
vi.mock("@clack/prompts", async (original) => {
  const clack = await original();
  const typed = (prompt) => (options) => {
    const output = new PassThrough().on("data", (chunk) => (terminal.screen += chunk));
    const input = new PassThrough();
    const answer = prompt({ ...options, input, output });
    input.write(terminal.keys.shift() ?? expect.fail(`No answer to: ${options.message}`));
    return answer;
  };
  const [intro, outro, cancel] = [vi.fn(), vi.fn(), vi.fn()];
  return { ...clack, intro, outro, cancel, text: typed(clack.text), password: typed(clack.password) };
});

async function init(keys, ...flags) {
  Object.assign(terminal, { keys, screen: "" });
  const folder = join(temporaryFolder(), "shed");
  const { code } = await chipsite("init", folder, ...flags);
  expect(terminal.keys).toEqual([]);
  return { code, folder };
}

test("init asks for the name, the Wi-Fi and the place, and shows no password", async () => {
  const { folder } = await init(["The wall\r", "Home\r", "hunter2222\r", "Berlin\r", "52.52, 13.40\r"]);
  expect(configOf(folder)).toMatchObject({
    site_title: "The wall",
    hostname: "the-wall",
    wifi_ssid: "Home",
    wifi_pass: "hunter2222",
    location: "Berlin",
    latitude: 52.52,
    longitude: 13.4,
  });
  expect(terminal.screen).toContain("Berlin");
  expect(terminal.screen).not.toContain("hunter");
});

test("Enter skips, a flag spares its question, and a mistake is asked about again", async () => {
  const { folder } = await init(["\r", "\r", "north\r\x15\r"], "--place", "Oslo");
  expect(terminal.screen).toContain("latitude");
  expect(configOf(folder)).toMatchObject({
    site_title: "shed",
    wifi_ssid: "",
    location: "Oslo",
    latitude: null,
  });
});

test("a space at the end counts in a network's name and password, and nowhere else", async () => {
  const { folder } = await init(['"Hi" said the "chip" \r', "Home \r", "hunter2222 \r", "Oslo \r", "\r"]);
  expect(configOf(folder)).toMatchObject({
    site_title: '"Hi" said the "chip"',
    wifi_ssid: "Home ",
    wifi_pass: "hunter2222 ",
    location: "Oslo",
  });
});

test("Ctrl+C writes nothing", async () => {
  const { code, folder } = await init(["The wall\r", "\x03"]);
  expect([code, existsSync(folder)]).toEqual([130, false]);
});
