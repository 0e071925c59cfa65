import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectText, expectUsable, PHONE } from "./use-things.ts";

const MARKUP = '<img src=x> & "100%" #/?';

export function testPages({ panel, owner, pins, open, openApart }) {
  const stored = () => readFileSync(panel.system.cardPath("/things.json"), "utf8");
  const selection = (editor) =>
    editor.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));

  test("an owner with no file adds a first thing, is shown the mistake, mends it and switches it", async () => {
    const { page, press, outcome, card } = await open();
    await expectText(card("Temperature")).toContain("21.5 °C");
    await page.getByRole("link", { name: "Add your first thing." }).click();
    const editor = page.getByRole("textbox", { name: "things.json" });
    await page.getByLabel("Add a thing").selectOption("switch");
    await page.keyboard.type("34");
    await press("Save");
    expect(await outcome()).toBe("Saved with 1 mistake. 0 things run.");
    await expectText(page.getByRole("list", { name: "Mistakes" })).toMatch(
      /^Line 3, column 5 switch_1: .*34/,
    );
    await press("Line 3, column 5");
    expect(await selection(editor)).toBe('{ "id": "switch_1", "kind": "switch", "pin": 34 }');
    await expectUsable(page);

    await page.keyboard.insertText(
      JSON.stringify({ id: "a", kind: "switch", pin: 25, name: MARKUP, page: MARKUP }),
    );
    await page.getByRole("link", { name: "Built in" }).click();
    await page.getByRole("link", { name: "things.json has 1 mistake." }).click();
    await editor.press("ControlOrMeta+s");
    expect(await outcome()).toBe("Saved. 1 thing runs.");
    await page.getByRole("link", { name: MARKUP }).click();
    await page.getByRole("switch", { name: MARKUP }).click();
    await expect.poll(() => pins()[25]).toBe(1);
  });

  test("the editor reads Notepad's file, finds broken JSON, and asks before it undoes another's save", async () => {
    const text = '{"things": [ // Café\r\n{"id": "a", "name": "🙂" "kind": "pwm", "pin": 25}]}';
    await owner().upload("/things.json", Buffer.from(`\ufeff${text}`, "utf16le"));
    const { page, press, answer, outcome } = await open("/file", PHONE);
    const editor = page.getByRole("textbox", { name: "things.json" });
    await press("Line 2, column 25");
    expect(await selection(editor)).toBe('"kind": "pwm", "pin": 25}]}');
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type(",");
    await owner().declare([]);
    await press("Save");
    await answer("Cancel");
    expect([await outcome(), stored()]).toEqual(["Nothing was saved.", '{"things":[]}']);
    await press("Save");
    await answer("Replace");
    expect(await outcome()).toBe("Saved. 1 thing runs.");
    expect(stored()).toBe(text.replace("\r", "").replace('" "kind', '" ,"kind'));
    await expectUsable(page);
  });

  test("settings make a form that saves, names what is refused, and never shows a secret", async () => {
    await owner().installExample("settings-page");
    const { page, press, outcome } = await open("", PHONE);
    const group = (name) => page.getByRole("region", { name });
    await page.getByLabel("Headline").fill("007");
    await page.getByLabel("Mood").selectOption("busy");
    await page.getByLabel("Today's work").fill("101");
    await page.getByLabel("Visitors welcome").uncheck();
    expect(await page.getByLabel("Room").isDisabled()).toBe(true);
    await owner().post("headline", "From elsewhere");
    await owner().post("note", "Feed the cat");
    await expect.poll(() => page.getByLabel("Note for the household").inputValue()).toBe("Feed the cat");
    await press("Save", group("Message"));
    expect(await outcome()).toBe("Today's work was not saved. The value must be a number from 0 up to 100.");
    await expectUsable(page);
    await page.getByLabel("Today's work").fill("83");
    await page.keyboard.press("Enter");
    expect(await outcome()).toBe("Saved 1 setting.");
    const values = ["headline", "mood", "progress", "knock"].map(async (id) => (await owner().get(id)).value);
    expect(await Promise.all(values)).toEqual(["007", "busy", 83, false]);

    const code = page.getByLabel("Door code", { exact: true });
    await code.fill("4711");
    await press("Save", group("Private"));
    await outcome();
    expect([await code.inputValue(), await code.getAttribute("placeholder")]).toEqual(["", "Set"]);
    await page.getByLabel("Remove Door code").check();
    await press("Save", group("Private"));
    await expect.poll(() => owner().get("door_code")).toMatchObject({ label: "Not set" });
  });

  test("the tree is walked, opened, searched and written to by keyboard alone", async () => {
    await owner().declare([
      { id: "shed", kind: "htu21d" },
      { id: "fan", kind: "pwm", pin: 26 },
    ]);
    const { page, outcome } = await open("/values");
    await page.getByRole("treeitem", { name: "shed 21.5 °C" }).waitFor();
    await page.getByRole("searchbox").focus();
    const walk = async (keys, text) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
      await expectText(page.locator(":focus")).toBe(text);
    };
    await walk("Tab", "Yours");
    await walk("ArrowDown ArrowRight ArrowRight ArrowDown ArrowDown", "humidity 45 %");
    await walk("ArrowLeft ArrowLeft ArrowDown", "fan 0");
    await walk("End ArrowLeft", "Built in");
    await walk("Home f Enter ArrowDown", "value 0");
    await page.keyboard.press("Enter");
    await page.getByRole("dialog").waitFor();
    await walk("9 9 Enter", "value 99");
    expect([await outcome(), pins()[26]]).toEqual(["fan is set.", 99]);
    await expectUsable(page);
    await page.getByRole("searchbox").fill("HUMID");
    await expectText(page.getByRole("treeitem")).toBe("Yours shed 21.5 °C Built in Humidity 45 %");
  });

  test("a three-pin LED is offered, a boot pin gets a warning, and mistakes past the list are counted", async () => {
    const { page, press, outcome } = await open("/file");
    const editor = page.getByRole("textbox", { name: "things.json" });
    await page.getByLabel("Add a thing").selectOption({ label: "rgb: a three-pin LED" });
    await page.getByText("The keys of rgb are pins, invert,").waitFor();
    const free = [12, 13, 14];
    const text = (await editor.inputValue()).replaceAll("null", () => free.shift());
    await editor.fill(text.replace("[", `[${"\n{},".repeat(20)}`));
    await press("Save");
    expect(await outcome()).toBe("Saved with 20 mistakes. 1 thing runs.");
    await expectText(page.getByRole("list", { name: "Mistakes" })).toMatch(/Entry 13: this and 7 more[^:]*$/);
    await expectText(page.getByRole("list", { name: "Warnings" })).toMatch(/rgb_1: .* pin 12/);
    await page.getByRole("link", { name: "Yours" }).click();
    await page.getByRole("link", { name: "things.json has 20 mistakes." }).waitFor();
    await page.getByRole("link", { name: "A warning about rgb_1:" }).waitFor();
    await expectUsable(page);
  });

  test("a full card, and a boot without the card, are said in a sentence", async () => {
    await owner().installExample("settings-page");
    const { page, press, outcome } = await open();
    panel.system.set({ cardFull: true });
    await page.getByLabel("Headline").fill("Out");
    await press("Save", page.getByRole("region", { name: "Message" }));
    expect(await outcome()).toBe(
      "Headline was not saved. The card is full. Delete files that you no longer need.",
    );
    await page.getByLabel("Headline").fill("Away");
    await page.getByText("The card is full.").waitFor({ state: "detached" });

    panel.system.set({ cardFull: false, unplugged: ["card"] });
    await panel.system.powerCycle();
    await page.reload();
    await page.getByText("The card is not in, so things.json").waitFor();
    expect(await page.getByText("Add your first thing.").count()).toBe(0);
  });

  test("the home page says values as people do, and how many things it leaves out", async () => {
    const number = (id, value) => ({ id, kind: "setting", default: value });
    const things = [
      { id: "dimmer", kind: "pwm", pin: 26, initial: 128 },
      { id: "light", kind: "rgb", pin: 16, pixels: 1 },
      ...[number("year", 2026), number("trace", 0.0004), { ...number("load", 2300), unit: "W" }],
      ...Array.from({ length: 35 }, (_, index) => number(`counter_number_${index}`, index)),
    ];
    await owner().declare(things.map((thing) => ({ ...thing, public: true })));
    const { page } = await open();
    await page.goto(panel.system.urls.lan);
    const list = page.locator("#thing-list");
    await expectText(list).toMatch(/^dimmer 50% light Off year 2026 trace 0.0004 load 2,300 W /);
    const omitted = things.length - (await list.locator("dt").count());
    await expectText(page.locator("#things-omitted")).toContain(`And ${omitted} more things.`);
  });

  test("public things are live on the LAN's home page, and private ones nowhere on it", async () => {
    await owner().installExample("sensor-api");
    const { page, card } = await openApart();
    const home = await page.context().newPage();
    // A stopped clock cannot poll, so what changes has come over the WebSocket.
    await home.clock.install({ time: 0 });
    await home.clock.pauseAt(60_000);
    await home.goto(panel.system.urls.lan);
    await expectText(home.locator("#connection")).toBe("Live");
    panel.system.set({ pins: { 36: 4000, 27: 0 }, unplugged: ["htu21d"] });
    await expectText(home.locator("#thing-list")).toBe("Daylight Bright Shed – Shed humidity –");
    await expectText(card("Daylight")).toMatch(/Bright 4000 0 to 4000 over/);
    await expectText(card("Shed")).toContain("No reading");
    await expectText(card("Shed door")).toContain("Shut");

    await home.goto(panel.system.urls.site);
    await expectText(home.locator("#thing-list")).toBe("Daylight Bright Shed – Shed humidity –");
  });
}
