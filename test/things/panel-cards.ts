import { expect, test } from "vitest";
import { expectText, expectUsable, PHONE, tap } from "./use-things.ts";

const TOUCH_PHONE = { viewport: { width: PHONE.width, height: 740 }, hasTouch: true, colorScheme: "dark" };

export function testCards({ panel, owner, pins, part, open, openApart }) {
  test("a lamp, a dimmer, a colour and a button work their pins, and follow other writers", async () => {
    await owner().installExample("lamp-panel");
    const { page, card, press } = await open();
    await expectText(page.getByRole("heading", { level: 2 })).toBe("Lights Air");
    const lamp = page.getByRole("switch", { name: "Desk lamp" });
    await lamp.click();
    await page.getByRole("slider", { name: "Fan" }).focus();
    for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    await page.getByLabel("Mood light: colour").fill("#ff8000");
    await press("Press Sunset");
    await expect.poll(pins).toMatchObject({ 25: 1, 26: 253, 13: 0, 14: 127, 4: 255, 16: 0xff6a00 });

    for (const level of ["1", "128"]) await page.getByLabel("Shelf strip: brightness").fill(level);
    await expectText(card("Shelf strip")).toContain("#803500");
    await page.getByRole("switch", { name: "Shelf strip" }).click();
    await expect.poll(() => pins()[16]).toBe(0);
    await owner().post("lamp", false);
    await expect.poll(() => lamp.isChecked()).toBe(false);
    await expectUsable(page);
  });

  test("a light comes back in its colour, and a scaled dimmer's slider moves its duty", async () => {
    await owner().declare([
      { id: "strip", kind: "rgb", pin: 16, pixels: 1, initial: "#ff8000" },
      { id: "fan", kind: "pwm", pin: 26, scale: 0.392, unit: "%" },
    ]);
    const { page, card } = await open();
    const [brightness, toggle] = [page.getByLabel("strip: brightness"), page.getByRole("switch")];
    await brightness.fill("4");
    await expectText(card("strip")).toContain("#040200");
    await brightness.fill("0");
    await expectText(card("strip")).toContain("Off");
    await toggle.click();
    await expect.poll(() => pins()[16]).toBe(0xff8000);
    await toggle.click();
    await expect.poll(() => pins()[16]).toBe(0);
    await page.reload();
    await brightness.fill("128");
    await expect.poll(() => pins()[16]).toBe(0x804000);
    await page.getByRole("slider", { name: "fan" }).fill("200");
    await expect.poll(() => pins()[26]).toBe(200);
  });

  test("a refusal whose cause passes without a sign clears by itself", async () => {
    await owner().declare([
      { id: "away", kind: "setting", type: "flag" },
      { id: "leave", kind: "button", thing: "away", value: true },
    ]);
    const { page, card, press } = await openApart({ prepare: (page) => page.clock.install() });
    panel.system.set({ cardFull: true });
    await press("Press leave");
    const refusal = card("leave").getByText("The card is full.");
    await refusal.waitFor();
    await page.clock.runFor(11_000);
    expect(await refusal.count()).toBe(0);
  });

  test("relays switch singly and in a test cycle, beside the meter's fields", async () => {
    await owner().installExample("relays-and-meter");
    const { page, card, press, answer } = await open("", PHONE);
    for (const name of ["Relay 3", "Relay 16"]) await tap(page.getByRole("switch", { name }));
    await expect.poll(() => part("relays").relays).toEqual([3, 16]);
    await expectText(card("Electricity")).toContain("PAPP 750 VA");
    panel.system.set({ meterVa: 2300 });
    await expectText(card("Electricity")).toMatch(/^Electricity 2,300 VA .* OPTARIF BASE .* IINST 10 A/);
    await expectUsable(page);
    await press("Test cycle");
    await answer("Test");
    await expectText(card("Relay board")).toContain("Testing");
    await press("All off");
    await expectText(card("Relay board")).toContain("0 of 16 on");
  });

  test("the joystick drives by touch and by keys, one driver at a time, and stops when let go", async () => {
    await owner().installExample("rover");
    const commands = [];
    const prepare = async (page) =>
      page.on("websocket", (socket) =>
        socket.on("framesent", ({ payload }) => commands.push(JSON.parse(payload).value)),
      );
    const [phone, laptop] = await Promise.all([openApart({ ...TOUCH_PHONE, prepare }), open()]);
    const pad = phone.page.getByRole("application");
    await pad.scrollIntoViewIfNeeded();
    const { x, y, width } = await pad.boundingBox();
    const screen = await phone.page.context().newCDPSession(phone.page);
    const touch = (type, ...points) =>
      screen.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([right, down]) => ({ x: x + right * width, y: y + down * width })),
      });
    await touch("touchStart", [0.5, 0.5]);
    await touch("touchMove", [0.5, -0.2]);
    await expect.poll(pins).toMatchObject({ 25: 200, 26: 0, 27: 200, 14: 0 });
    // A finger that rests makes no events, and the commands go on.
    const sent = commands.length;
    await expect.poll(() => commands.length).toBeGreaterThan(sent + 3);

    await laptop.page.getByRole("application").focus();
    await laptop.page.keyboard.down("ArrowLeft");
    await expectText(laptop.card("Wheels")).toMatch(/SEAT Taken .* Somebody else is driving\./);
    await touch("touchEnd");
    await expect.poll(() => commands.at(-1)).toEqual({ speed: 0, steering: 0 });
    await expect.poll(pins).toMatchObject({ 25: 0, 26: 200, 27: 200, 14: 0 });
    await laptop.page.keyboard.press("Tab");
    await expect.poll(pins).toMatchObject({ 26: 0, 27: 0 });
    await expectText(phone.card("Wheels")).toContain("SEAT Free");
    await expectText(laptop.card("Wheels")).not.toContain("Somebody else");
    await expectUsable(phone.page);
  });

  test("the spectrum has three scales, a colour, a saturation warning, and repeats until stopped", async () => {
    await owner().installExample("spectrometer");
    panel.system.set({ lightKelvin: 5800 });
    const { page, card, press } = await open("", PHONE);
    const bars = page.getByRole("list", { name: "Spectrum" }).locator("b");
    const levels = async () => (await bars.allInnerTexts()).map((text) => Number(text.replace(/\D/g, "")));
    const read = async () => {
      await Promise.all([page.waitForResponse("**/api/things/spectrum"), press("Read")]);
      await page.getByRole("button", { name: "Read" }).waitFor();
    };
    await read();
    const { parts } = await owner().get("spectrum");
    expect(await levels()).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((band) => parts[`f${band}`]));
    await page.getByLabel("Sunlight").check();
    expect(Math.min(...(await levels()))).toBeGreaterThan(90);
    await expectText(card("Spectrum")).toMatch(/#f.f.f./);

    await press("Use as white");
    await page.reload();
    await page.getByLabel("White").check();
    panel.system.set({ lightLux: 200 });
    await page.getByLabel("Gain").selectOption("512");
    await read();
    expect(await levels()).toEqual(Array(8).fill(50));

    await page.getByLabel("LED, mA").fill("3");
    await read();
    await expectText(page.getByRole("alert")).toContain('"led_ma" must be 0, or an even number');
    await page.getByLabel("LED, mA").fill("0");
    await page.getByLabel("Repeat").check();
    await press("Read");
    panel.system.set({ lightLux: 3000 });
    await expectText(card("Spectrum")).toContain("Saturated: the counts stop at 18,000");
    await expectUsable(page);
    for (const [label, text] of Object.entries({ ATIME: "255", ASTEP: "65534" }))
      await page.getByLabel(label).fill(text);
    await page.getByLabel("LED, mA").fill("50");
    await press("Stop");
    await expect.poll(() => part("spectrum").ledMilliamps).toBe(0);
    await press("Read");
    await expect.poll(() => part("spectrum").ledMilliamps).toBe(50);
    await press("Stop");
    await expect.poll(() => part("spectrum").ledMilliamps).toBe(0);
  });

  test("without its WebSocket the panel polls and still switches", async () => {
    await owner().installExample("lamp-panel");
    const prepare = (page) => page.routeWebSocket(/\/ws/, (socket) => socket.close());
    const { page } = await panel.open("things", { prepare });
    const lamp = page.getByRole("switch", { name: "Desk lamp" });
    await lamp.click();
    await expect.poll(() => lamp.isChecked()).toBe(true);
    await owner().post("lamp", false);
    await expect.poll(() => lamp.isChecked()).toBe(false);
    await page.getByText("Not live").waitFor();
  });

  test("a power cut is said, a write then fails, and the safe state shows when the chip is back", async () => {
    await owner().installExample("lamp-panel");
    await owner().post("lamp", true);
    const { page, card } = await open();
    const lamp = page.getByRole("switch", { name: "Desk lamp" });
    panel.system.set({ power: false });
    await page.getByText("This is what it said last.").waitFor();
    await lamp.click();
    await expectText(card("Desk lamp")).toBe(
      "Desk lamp PUBLIC On The chip does not answer. Check its power and its Wi-Fi.",
    );
    panel.system.set({ power: true });
    await page.getByText("Live", { exact: true }).waitFor();
    await expectText(card("Desk lamp")).toBe("Desk lamp PUBLIC Off");
  });
}
