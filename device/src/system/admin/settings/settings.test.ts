import { expect, test } from "vitest";
import { bootOn } from "../testing/card.ts";

const CONFIG =
  "# Mine\r\nhostname = attic  # upstairs\r\nfuture=1\r\n\r\nsite_title=No. #1\r\nadmin_pass=a #b\r\n";

test("a save changes its lines and keeps the rest, on the card and in flash", async () => {
  const { card, core, post } = bootOn({ "/config.txt": CONFIG });
  const form = { hostname: "cellar", site_title: "Ünï", admin_pass: "c d", location: "Oslo", contact: "" };
  expect((await post("settings", form)).json()).toMatchObject({
    values: { hostname: "cellar", site_title: "Ünï" },
    secrets_set: ["admin_pass"],
    restart_needed: true,
  });
  const expected =
    "# Mine\r\nhostname = cellar  # upstairs\r\nfuture=1\r\n\r\nsite_title=Ünï\r\nadmin_pass=c d\r\nlocation=Oslo\r\n";
  expect(card.text("/config.txt")).toBe(expected);
  expect(core.board.flash.text("/config.txt")).toBe(expected);
});

test.each([
  [{ timezone: "Mars/Olympus" }, "timezone is not understood"],
  [{ latitude: "50" }, "latitude needs longitude"],
  [{ status_led: "21" }, "status_led cannot be used"],
  [{ site_title: "x\nadmin_pass=mine" }, "site_title must be one line"],
  [{ wifi_pass: "ends in a space " }, "wifi_pass cannot start or end"],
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
