import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Command, encodePacket, encodeStrings, PacketType } from "../device/common/improv/packets.ts";
import { nodeEngine } from "../device/sim/board/engine.ts";
import { startFirmware } from "../device/src/firmware.ts";
import { describeOnXs } from "./support/engines.ts";
import { openImprov } from "./support/improv.ts";
import { startSystem } from "./support/system.ts";

// Ten bytes make a length that is a line feed.
const HOME = { ssid: "Zoë's WG ", password: "open # sesame", rssi: -48 };
const NETWORKS = [{ ssid: "Library", password: "", rssi: -80 }, HOME];

describeOnXs("a new chip and Improv's own client", () => {
  let system;
  beforeAll(async () => {
    system = await startSystem({
      engine: "xs",
      config: false,
      waitsForLink: false,
      settings: { networks: NETWORKS },
    });
  });
  afterAll(() => system?.stop());

  test("names itself, lists networks, refuses a wrong password and keeps the right one", async () => {
    const client = await openImprov(system.hardware.console);
    expect([client.info, client.state]).toMatchObject([{ firmware: "chipsite", name: "chipsite" }, 2]);
    expect(await client.scan()).toEqual([
      { name: "Library", rssi: -80, secured: false },
      { name: HOME.ssid, rssi: -48, secured: true },
    ]);
    await expect(client.provision(HOME.ssid, "short")).rejects.toBe("UNABLE_TO_CONNECT");
    await expect(client.provision(HOME.ssid, "not the password")).rejects.toBe("UNABLE_TO_CONNECT");
    await expect(client.getHostname()).rejects.toBe("UNKNOWN_RPC_COMMAND");
    expect(system.state().boots).toBe(1);

    await client.provision(HOME.ssid, HOME.password);
    expect([client.state, client.nextUrl]).toEqual([4, "http://127.0.0.1/"]);
    await expect
      .poll(system.state)
      .toMatchObject({ boots: 2, network: { ssid: HOME.ssid, accessPoint: null } });
    await client.requestCurrentState();
    expect(client.state).toBe(4);
  });
});

test("a running site outlasts noise, a damaged packet and a network that it cannot join", async ({
  onTestFinished,
}) => {
  const system = await startSystem({
    engine: nodeEngine(startFirmware),
    settings: { networks: [{ ssid: "simulated", password: "simulated" }] },
  });
  onTestFinished(() => system.stop());
  const config = readFileSync(system.cardPath("config.txt"), "utf8");
  const { console } = system.hardware;
  const client = await openImprov(console);
  const damaged = encodePacket(PacketType.command, encodeStrings(Command.restart, []));
  damaged[damaged.length - 2]++;
  console.send(Buffer.concat([Buffer.from("AT+GMR\r\nIMPROIMP"), damaged]));
  await expect.poll(() => client.error).toBe(1);

  await expect(client.provision("Elsewhere", "abc")).rejects.toBe("UNABLE_TO_CONNECT");
  expect(readFileSync(system.cardPath("/logs/errors.log"), "utf8")).toContain("wifi_pass needs 8");
  await expect(client.provision("Elsewhere", "a password")).rejects.toBe("UNABLE_TO_CONNECT");
  await system.waitForLink();
  expect([system.state().boots, readFileSync(system.cardPath("config.txt"), "utf8")]).toEqual([1, config]);
});
