import { expect, test } from "vitest";
import { parseConfig } from "../../../../common/config/parse-config.ts";
import { bootOn } from "../testing/card.ts";

const CONFIG = `# My board
wifi_ssid=home
wifi_pass=SECRET-1
#wifi_pass=SECRET-2
wifi password: SECRET-3
admin_passs=SECRET-4
Admin_Pass = SECRET-5
# the one on the fridge is SECRET-5
mqtt_url=mqtt://me:SECRET-6@broker
site_title=Mine
`;
const COPIES = [
  "/config.txt.bak",
  "/config.tmp",
  "/config.txt.txt",
  "/Copy of CONFIG.txt",
  "/old/config.txt~",
];
const CARD = Object.fromEntries(
  [...COPIES, "/config.txt", "/data/secrets/lamp.json"].map((path) => [path, CONFIG]),
);
const SPELLINGS = [
  ...Object.keys(CARD),
  ...["/CONFIG.TXT", "/config.txt.", "/config.txt ", "/config.txt/", "//config.txt", "/www/../config.txt"],
  ...["/COPYOF~1.TXT", "/confıg.txt", "/DATA/Secrets/lamp.json", "/data", "/data/secrets", "/data./secrets"],
];

test.each([CONFIG, Buffer.from(`\ufeff${CONFIG}`, "utf16le")])(
  "no answer holds a secret (%#)",
  async (config) => {
    const { get, send } = bootOn({ ...CARD, "/config.txt": config });
    const answers = [await send("/admin/settings"), await send("/admin/files?sha256=1")];
    for (const path of SPELLINGS) answers.push(await get("download", path), await get("files", path));
    for (const { text } of answers) expect(text).not.toMatch(/SECRET|sha256|"name":"(lamp|secrets)/);
    const listed = (await get("backup/list", "/")).json();
    expect(listed.filter(({ skipped }) => !skipped).map(({ path }) => path)).toEqual(["/config.txt"]);
    expect(listed.map(({ path }) => path)).toEqual(expect.arrayContaining(COPIES));
    expect((await get("download", "/config.txt")).text).toMatch(
      /^# My board\nwifi_ssid=home\nwifi_pass=\(hidden\)\n/,
    );
  },
);

test("nothing that holds one can be moved to where it would be sent, or be lost", async () => {
  const { card, post, put } = bootOn(CARD);
  for (const path of SPELLINGS) {
    expect([400, 403], path).toContain((await post("rename", { path, to: "/www/x" })).status);
  }
  for (const path of ["/", "/config.txt", "/DATA", "/data/secrets"]) {
    expect((await post("delete", { path })).status, path).toBe(403);
  }
  expect((await put("/data/secrets/lamp.json", "")).status).toBe(403);
  expect(card.filePaths()).toEqual(Object.keys(CARD).sort());
});

test.each([
  ["/old/data/secrets/lamp.json", "/old/data", "/www/old"],
  ["/old/data/secrets/lamp.json", "/old/data", "/old/renamed"],
])("%s is not uncovered by moving %s to %s", async (secret, path, to) => {
  const { card, post } = bootOn({ [secret]: CONFIG, "/pages/config/index.html": "" });
  const { status, text } = await post("rename", { path, to });
  expect([status, text]).toEqual([403, expect.stringContaining("may hold secrets")]);
  expect(card.openHandles).toBe(0);
  expect((await post("rename", { path: "/old", to: "/older" })).status).toBe(200);
  expect((await post("rename", { path: "/pages", to: "/www/pages" })).status).toBe(200);
});

test("a downloaded config.txt can be edited and sent back, and loses nothing", async () => {
  const { card, get, put } = bootOn(CARD);
  const edited = (await get("download", "/config.txt")).text.replace("Mine", "Ours");
  expect((await put("/config.txt", edited)).text).toContain("line 6: unknown setting");
  expect(card.text("/config.txt")).toBe(
    CONFIG.replace("Mine", "Ours").replace("Admin_Pass = ", "admin_pass="),
  );
});

test("a restore keeps the stored secrets and their names, even over those in the file", async () => {
  const { card, put } = bootOn(CARD);
  await put("/config.txt", "wifi_ssid=old\nwifi_pass=old\nadmin_user=old\nlocation=Oslo\n", "&restore=1");
  const expected = { ...parseConfig(Buffer.from(CONFIG)).config, site_title: "chipsite", location: "Oslo" };
  expect(parseConfig(card.bytes("/config.txt")).config).toEqual(expected);
});

test("a config.txt that would shut the panel, or is too long, is refused", async () => {
  const { card, put } = bootOn(CARD);
  expect((await put("/config.txt", "site_title=x")).status).toBe(400);
  expect((await put("/config.txt", "#".repeat(20_000))).status).toBe(413);
  expect(card.text("/config.txt")).toBe(CONFIG);
});
