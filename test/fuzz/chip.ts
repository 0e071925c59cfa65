import { expect } from "vitest";
import { NTP_PORT, ntpAnswer } from "../../device/sim/board/ntp-server.ts";
import { makeFirmwareImage } from "../../device/sim/testing/firmware-image.ts";
import { startFirmware } from "../../device/src/firmware.ts";
import { createTestRadio } from "../../device/src/net/wifi/testing/test-radio.ts";
import { basic, PASSWORD } from "../../device/src/system/admin/testing/owner.ts";
import { FakeNetwork, FakeSocket } from "../../device/src/testing/fake-network.ts";
import { MemoryVolume } from "../../device/src/testing/memory-volume.ts";
import { createTestBoard } from "../../device/src/testing/test-core.ts";
import { createIo } from "../../device/src/things/testing/bench.ts";
import { seededRandom } from "./harness/mutate.ts";

export const KEY = "the worker's key";
export const CONFIG = `wifi_ssid=home\nadmin_pass=${PASSWORD}\nworker_url=site.example\nworker_key=${KEY}\n`;
export const OWNER = `Host: 192.168.1.20\r\nAuthorization: ${basic()}\r\n`;
export const IMAGE = makeFirmwareImage(Buffer.from("code"));

export const THINGS = [
  { id: "lamp", kind: "switch", pin: 25, name: "Desk lamp", public: true },
  { id: "fan", kind: "pwm", pin: 26 },
  { id: "glow", kind: "rgb", pin: 4, pixels: 8 },
  {
    id: "wheels",
    kind: "drive",
    pins: { left_forward: 13, left_back: 14, right_forward: 15, right_back: 17 },
  },
  { id: "note", kind: "setting", type: "text", default: "<Hi>", max_length: 80, public: true },
  { id: "level", kind: "setting", type: "number", min: 0, max: 100, step: 5, unit: "%" },
  { id: "meter", kind: "teleinfo", pin: 16, public: true },
];

/** Log lines that mean an exception which nobody expected, as against a refusal with a reason. */
const UNEXPECTED =
  /\| (http|ws) \||Cannot (read|convert|set|destructure)|is not (a function|iterable|defined)|Invalid (time|array|typed|string|count)|URI malformed|out of bounds/;

/** The whole firmware on a board in memory, joined to Wi-Fi and about to link. */
export async function bootChip(card = new MemoryVolume({ "/config.txt": CONFIG })) {
  const random = seededRandom(1);
  const idle = { close() {} };
  const network = new FakeNetwork();
  const broker = new FakeSocket();
  const boardNetwork = {
    listen: network.listen.bind(network),
    openUplink: network.openUplink.bind(network),
    resolve: (_host, done) => clock.setTimeout(() => done("192.0.2.1"), 0),
    connect: (_address, _port, listener) => Object.assign(broker, { listener, closed: false }),
    openUdp: (_port, onPacket) => ({
      ...idle,
      join() {},
      send(packet, _address, port) {
        if (port === NTP_PORT) clock.setTimeout(() => onPacket(ntpAnswer(packet, clock.unixMs())), 0);
      },
    }),
  };
  const update = {
    slotBytes: 4096,
    isOnTrial: () => false,
    confirm() {},
    begin: () => ({ ...idle, write() {}, activate() {} }),
  };
  const wifi = { scan() {}, openAccessPoint: () => ({ ...idle, address: "192.168.4.1" }) };
  const board = createTestBoard({
    card,
    network: boardNetwork,
    update,
    io: createIo(),
    wifi: Object.assign(createTestRadio(), wifi),
  });
  board.crypto.fillRandom = (into) => into.set(into.map(() => random(256)));
  const { clock } = board;
  board.wifi.clock = clock;
  startFirmware(board);
  await clock.advance(100);

  return {
    board,
    network,
    broker,
    clock,
    /** Gives the body of a `GET` on the LAN, as the owner. */
    async get(url) {
      const socket = network.admitClient().send(`GET ${url} HTTP/1.0\r\n${OWNER}\r\n`);
      await clock.advance();
      // A guestbook that failed to load tries once more before it refuses.
      if (!socket.received) await clock.advance(100);
      const [head, ...body] = Buffer.from(socket.received, "latin1").toString().split("\r\n\r\n");
      expect(head, url).toMatch(/^HTTP\/1\.1 (?!500)/);
      return { isJson: head.includes("application/json"), text: body.join("\r\n\r\n") };
    },
    /** Once its clients have left, the chip holds no file and has met no exception that it did not expect. */
    async expectUnharmed() {
      await clock.advance();
      expect(board.system.printed.filter((line) => UNEXPECTED.test(line))).toEqual([]);
      expect(card.openHandles).toBe(0);
    },
  };
}

const TIME = "2026-04-19T09:05:00-0600";
export const GUESTBOOK_CSV = `${TIME},DE,Ada,Hello,e0000001,,1\r\n${TIME},NZ,Bo,"Hi, Ada",e0000002,e0000001,1\r\nunknown,??,Cy,Old,0\r\n`;

/** A card that has been booted, so that it has the firmware's own files too. Boot a clone of it. */
export async function usedCard(files = {}) {
  const card = new MemoryVolume({
    "/config.txt": `${CONFIG}mqtt_url=mqtt://broker.example\n`,
    "/things.json": JSON.stringify({ things: THINGS }),
    "/guestbook.csv": GUESTBOOK_CSV,
    "/www/index.html": "<p>Home</p>",
    "/www/clip.mp4": "0123456789".repeat(500),
    ...files,
  });
  await (await bootChip(card)).clock.advance(120_000);
  return card;
}
