import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { makeFirmwareImage } from "../testing/firmware-image.ts";
import { describeBoard, until } from "../testing/probe.ts";

describeBoard("the simulated chip", (createBench) => {
  it("dies at once with its power, and wakes in 1970", async () => {
    const { set, reports, state } = await createBench((board, report) => {
      report([board.system.resetReason, board.clock.unixMs() < 1e9]);
      board.clock.setUnixMs(2e12);
      board.io.openOutput(33, 1);
      board.clock.setTimeout(() => report("timer"), 0);
      board.clock.clearTimeout(board.clock.setTimeout(() => report("cleared"), 0));
    });
    set({});
    expect(state().leds.status).toBe(true);
    set({ power: false });
    expect(state().leds.status).toBe(false);
    set({ power: true });
    await until(() => expect(reports).toEqual([["power-on", true], ["power-on", true], "timer"]));
    expect(state()).toMatchObject({ boots: 2, blinks: { status: 2 } });
  });

  it("keeps its clock through a restart, and does nothing more after asking for one", async () => {
    const { set, reports, folder } = await createBench((board, report) => {
      report([board.system.resetReason, board.clock.unixMs() >= 2e12]);
      if (board.system.resetReason === "restart") return;
      board.clock.setUnixMs(2e12);
      board.system.restart();
      board.clock.setTimeout(() => report("late"), 0);
      board.flash.openWrite("/late");
    });
    set({});
    await until(() =>
      expect(reports).toEqual([
        ["power-on", false],
        ["restart", true],
      ]),
    );
    expect(existsSync(join(folder, "flash/late"))).toBe(false);
  });

  it("resets when an exception escapes", async () => {
    const { set, reports, chip } = await createBench((board, report) => {
      report(board.system.resetReason);
      if (board.system.resetReason === "crash") return;
      board.clock.setTimeout(() => {
        throw new Error("oops");
      }, 0);
    });
    set({});
    await until(() => expect(reports).toEqual(["power-on", "crash"]));
    expect(chip.lastCrash).toContain("oops");
  });

  it("joins by password, tells the workbench's time, and loses the network", async () => {
    const { set, reports } = await createBench((board, report) => {
      const join = (password) =>
        board.wifi.join("Home", password, {
          onJoined() {
            const socket = board.network.openUdp(0, (answer) => {
              const seconds = new DataView(answer.buffer).getUint32(40);
              report(new Date(Date.UTC(1900, 0, 1, 0, 0, seconds)).getUTCFullYear());
            });
            board.network.resolve("ntp.example", (address) => socket.send(new Uint8Array(48), address, 123));
          },
          onLost(reason) {
            report(reason);
            if (password === "guess") join("correct horse");
          },
        });
      board.wifi.scan((networks) => {
        report(networks);
        join("guess");
      });
    });
    set({ networks: [{ ssid: "Home", password: "correct horse" }], clock: "2031-06-01T00:00:00Z" });
    await until(() =>
      expect(reports).toEqual([[{ ssid: "Home", rssi: -55, secured: true }], "wrong password", 2031]),
    );
    set({ wifi: false });
    await until(() => expect(reports.slice(3)).toEqual(["network not found"]));
  });

  it("connects its pins and its bus to the workbench", async () => {
    const { set, reports, state } = await createBench(({ io }, report) => {
      const inputs = [io.openInput(4, "up"), io.openAnalog(36), io.openPulseCounter(27)];
      const sensor = io.openI2c(21, 22, 0x76);
      io.openPwm(25, 1000).write(128);
      io.openPixels(26, 8).fill(0xff8000);
      io.openSerial({ receivePin: 16, baud: 9600 }, () => {
        const id = new Uint8Array(1);
        const answers = sensor.write(Uint8Array.of(0xd0)) && sensor.read(id);
        report([...inputs.map((input) => input.read()), answers && id[0]]);
      });
      for (const pin of [25, 36, 39, 7]) {
        try {
          io.openOutput(pin, 0);
        } catch {
          report(pin);
        }
      }
    });
    set({ serial: { 16: "?" } });
    set({ pins: { 4: 0, 36: 2000 }, pulses: { 27: 12 }, unplugged: ["bme280"], serial: { 16: [1] } });
    expect(reports).toEqual([25, 36, 39, 7, [1, 0, 0, 0x60], [0, 2000, 12, false]]);
    expect(state().pins).toMatchObject({ 25: 128, 26: 0xff8000, 36: 2000 });
  });

  it("keeps a closed output's level until the pin is opened again or the boot ends", async () => {
    const { set, state } = await createBench(({ io }) => {
      for (const pin of [4, 13]) io.openOutput(pin, 1).close();
      io.openInput(13, "none");
      for (const [pin, duty] of Object.entries({ 25: 255, 26: 254 })) {
        const output = io.openPwm(Number(pin), 1000);
        output.write(duty);
        output.close();
      }
    });
    set({});
    expect(state().pins).toMatchObject({ 4: 1, 13: 0, 25: 1, 26: 0 });
    set({ power: false });
    expect(state().pins).toMatchObject({ 4: 0, 25: 0 });
  });

  it("has eight PWM channels on four timers", async () => {
    const { set, reports } = await createBench(({ io }, report) => {
      const frequencies = [100, 200, 300, 400, 500, 100, 100, 100, 100, 100];
      for (const [index, pin] of [4, 12, 13, 14, 15, 16, 17, 25, 26, 27].entries()) {
        try {
          io.openPwm(pin, frequencies[index]);
        } catch {
          report(pin);
        }
      }
    });
    set({});
    expect(reports).toEqual([15, 27]);
  });

  it("hashes, and gives random bytes", async () => {
    const { set, reports } = await createBench(({ crypto }, report) => {
      const secret = new Uint8Array(32);
      crypto.fillRandom(secret);
      const hash = crypto.createHash("sha256");
      hash.update(secret.subarray(8));
      report([...secret]);
      report([...hash.digest()]);
    });
    set({});
    const [secret, digest] = reports.map((bytes) => Buffer.from(bytes));
    expect(new Set(secret).size).toBeGreaterThan(8);
    expect(digest).toEqual(createHash("sha256").update(secret.subarray(8)).digest());
  });

  const image = makeFirmwareImage(Buffer.from("a new firmware"));
  const newImage = createHash("sha256").update(image).digest("hex");

  function createUpdater(bytes: Uint8Array) {
    return createBench(
      ({ io, update, system }, report, input) => {
        const actions = {
          i() {
            const writer = update.begin();
            writer.write(Uint8Array.from(input));
            writer.activate();
            system.restart();
          },
          c: () => update.confirm(),
          r: () => update.rollBack(),
        };
        const serial = io.openSerial({ receivePin: 16, baud: 9600 }, () => {
          const key = new Uint8Array(1);
          serial.read(key);
          try {
            actions[String.fromCharCode(key[0])]();
          } catch (error) {
            report(error.message);
          }
        });
      },
      [...bytes],
    );
  }

  it("keeps an update only once it is confirmed", async () => {
    const { set, state } = await createUpdater(image);
    const booted = (boots, update) => until(() => expect(state()).toMatchObject({ boots, update }));
    set({ serial: { 16: "i" } });
    await booted(2, { image: newImage, onTrial: true });
    set({ power: false });
    set({ power: true });
    await booted(3, { image: "factory", onTrial: false });
    set({ updateCrashes: true, serial: { 16: "i" } });
    await booted(5, { image: "factory", onTrial: false });
    set({ updateCrashes: false, serial: { 16: "i" } });
    await booted(6, { image: newImage, onTrial: true });
    set({ serial: { 16: "c" } });
    set({ power: false });
    set({ power: true });
    await booted(7, { image: newImage, onTrial: false });
    set({ serial: { 16: "r" } });
    await booted(8, { image: "factory", onTrial: true });
  });

  it.each([
    ["cut short", image.subarray(0, 40)],
    ["another chip", makeFirmwareImage(Buffer.from("a new firmware"), 9)],
    ["wrong checksum", image.with(33, 0)],
    ["wrong hash", image.with(4, 1)],
  ])("refuses an image: %s", async (fault, bytes) => {
    const { set, reports } = await createUpdater(bytes);
    set({ serial: { 16: "i" } });
    set({ serial: { 16: "r" } });
    expect(reports).toEqual([expect.stringContaining(fault), "the other slot holds no valid image"]);
  });
});
