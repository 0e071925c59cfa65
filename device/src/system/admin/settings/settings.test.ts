import { expect, test } from "vitest";
import { parseConfig } from "../../../../common/config/parse-config.ts";
import { bootOn } from "../testing/card.ts";

const CONFIG =
  "# Mine\r\nhostname = attic  # upstairs\r\nfuture=1\r\n\r\nsite_title=No. #1\r\nadmin_pass=a #b\r\n";

test("a save changes its lines and keeps the rest, on the card and in flash", async () => {
  const { card, core, post } = bootOn({ "/config.txt": CONFIG });
  const form = {
    hostname: "cellar",
    site_title: "Ünï",
    admin_pass: "c d #efgh",
    location: "Oslo",
    contact: "",
  };
  expect((await post("settings", form)).json()).toMatchObject({
    values: { hostname: "cellar", site_title: "Ünï" },
    secrets_set: ["admin_pass"],
    restart_needed: true,
  });
  const expected =
    "# Mine\r\nhostname = cellar  # upstairs\r\nfuture=1\r\n\r\nsite_title=Ünï\r\nadmin_pass=c d #efgh\r\nlocation=Oslo\r\n";
  expect(card.text("/config.txt")).toBe(expected);
  expect(core.board.flash.text("/config.txt")).toBe(expected);
});

test.each([
  [{ timezone: "Mars/Olympus" }, "timezone is not a time zone"],
  [{ latitude: "50" }, "latitude needs longitude"],
  [{ status_led: "21" }, "status_led cannot be used"],
  [{ site_title: "x\nadmin_pass=mine" }, "site_title must be one line"],
  [{ admin_pass: "ends in a space " }, "admin_pass cannot start or end"],
  [{ admin_pass: "a" }, "admin_pass needs 8 to 64 characters"],
  [{ wifi_pass: "abc" }, "wifi_pass needs 8 to 63 characters"],
  [{ admin_pass: "" }, "admin_pass must not be empty"],
  [{ colour: "red" }, 'There is no setting "colour"'],
])("refuses %j and stores nothing", async (form, mistake) => {
  const { card, post } = bootOn({ "/config.txt": CONFIG });
  const { status, text } = await post("settings", { location: "Oslo", ...form });
  expect([status, text.slice(0, mistake.length)]).toEqual([400, mistake]);
  expect(card.text("/config.txt")).toBe(CONFIG);
});

test("old mistakes neither block a save nor hide a new one", async () => {
  const { post } = bootOn({ "/config.txt": "nonsense\n".repeat(20) });
  expect((await post("settings", { location: "Oslo" })).status).toBe(200);
  expect((await post("settings", { hostname: "no spaces" })).status).toBe(400);
});

test("a password that has quotes around it is stored, with a warning", async () => {
  const { card, post } = bootOn({ "/config.txt": "" });
  const { problems } = (await post("settings", { wifi_pass: '"hunter2"' })).json();
  expect(problems).toEqual([expect.stringContaining("the quotes count")]);
  expect(card.text("/config.txt")).toBe('wifi_pass="hunter2"\n');
});

test("a short password that is in use can be sent again, as a push of the folder's settings does", async () => {
  const { post } = bootOn({ "/config.txt": CONFIG });
  expect((await post("settings", { admin_pass: "a #b", location: "Oslo" })).status).toBe(200);
});

test("a network's name and password keep the space at their end, through a download and a restore", async () => {
  const { card, get, post, put } = bootOn({ "/config.txt": CONFIG });
  const wifi = { wifi_ssid: "Home ", wifi_pass: " open sesame " };
  await post("settings", wifi);
  const { text } = await get("download", "/config.txt");
  expect(text).not.toContain("sesame");
  for (const query of ["", "&restore=1"]) {
    await put("/config.txt", text, query);
    expect(parseConfig(card.bytes("/config.txt")).config).toMatchObject(wifi);
  }
  await post("settings", { wifi_ssid: "Away" });
  expect(card.text("/config.txt")).toContain("\r\nwifi_ssid=Away\r\n");
});

test("UTC+2 keeps its POSIX meaning, and the answer says what that is", async () => {
  const { post } = bootOn({ "/config.txt": "" });
  expect((await post("settings", { timezone: "UTC+2" })).json()).toMatchObject({
    utc_offset_seconds: -7200,
    problems: [expect.stringContaining("+ is west of Greenwich")],
  });
});
