import { expect, vi } from "vitest";
import { withParity } from "../../device/sim/parts/teleinfo-meter.ts";
import {
  answerPacket,
  claimsName,
  findQuestion,
  plainAnswerPacket,
  probePacket,
  wireName,
} from "../../device/src/net/mdns/mdns-packets.ts";
import { publishPacket } from "../../device/src/net/mqtt/mqtt-packets.ts";
import { MqttSession } from "../../device/src/net/mqtt/mqtt-session.ts";
import { NtpQuestion } from "../../device/src/net/ntp/ntp.ts";
import { answerQuery, MAX_QUERY_BYTES } from "../../device/src/system/portal/dns.ts";
import { FakeSocket } from "../../device/src/testing/fake-network.ts";
import { createTestCore } from "../../device/src/testing/test-core.ts";
import { bootChip, usedCard } from "./chip.ts";
import { fuzz, inPieces, startCounting } from "./harness/fuzz.ts";

const card = await usedCard();
const latin1 = (text) => Buffer.from(text, "latin1");
const query = (type, rest = "") =>
  latin1(`\x12\x34\x01\0\0\x01\0\0\0\0\0\0\x07captive\x07example\0\0${type}\0\x01${rest}`);

fuzz("DNS queries", {
  samples: { a: query("\x01"), aaaa: query("\x1c", "\0\0\x29\x10\0\0\0\0\0\0\0") },
  maxBytes: 1500,
  runs: 1000,
  limits: { steps: 1000, valueBytes: MAX_QUERY_BYTES },
  run(input) {
    const reply = answerQuery(input, "192.168.4.1");
    if (!reply) return false;
    expect([reply[0], reply[1], reply.length <= input.length + 16]).toEqual([input[0], input[1], true]);
    expect(answerQuery(reply, "192.168.4.1"), "the answer to an answer").toBeUndefined();
    return true;
  },
});

const NAME = wireName("chipsite");

fuzz("mDNS packets", {
  samples: { probe: probePacket(NAME, "192.168.1.7"), answer: answerPacket(NAME, "192.168.1.7") },
  maxBytes: 1500,
  runs: 1000,
  limits: { steps: 50_000, valueBytes: 100 },
  run(input) {
    const type = findQuestion(input, NAME);
    if (type) expect(findQuestion(plainAnswerPacket(input, type, NAME, "192.168.1.20"), NAME)).toBe(0);
    return claimsName(input, NAME) !== undefined;
  },
});

fuzz("NTP answers", {
  samples: {
    answer: Buffer.concat([latin1("\x24\x02"), Buffer.alloc(38), latin1("\xed\x8f\x6b\x10\x80\0\0\0")]),
  },
  maxBytes: 200,
  runs: 300,
  limits: { steps: 100, valueBytes: 100 },
  run(input) {
    vi.spyOn(Math, "random").mockReturnValue(0);
    let deliver;
    const times = [];
    const openUdp = (_port, onPacket) => {
      deliver = onPacket;
      return { close() {} };
    };
    new NtpQuestion({ resolve() {}, openUdp }, "ntp.example", (unixMs) => times.push(unixMs));
    deliver(input);
    if (times[0] !== undefined) expect(Number.isSafeInteger(times[0]) && times[0] >= 0).toBe(true);
    return times[0] !== undefined;
  },
});

const MQTT = {
  clientId: "chip",
  user: "",
  password: "",
  will: { topic: "t", message: "" },
  maxMessageBytes: 300,
};

fuzz("MQTT packets", {
  samples: {
    session: Buffer.concat([
      latin1("\x20\x02\0\0\x90\x03\0\x01\0\xd0\0"),
      publishPacket("chipsite/lamp/set", latin1("ON"), true),
      publishPacket("long", Buffer.alloc(600), false),
    ]),
  },
  maxBytes: 5000,
  runs: 300,
  limits: { steps: 100_000, valueBytes: 1024 },
  run(input) {
    const ends = [];
    const listener = {
      onOpen: () => expect(ends).toEqual([]),
      onMessage: (_topic, payload) => expect(payload.length).toBeLessThanOrEqual(MQTT.maxMessageBytes),
      onClosed: (reason) => ends.push(reason),
    };
    const socket = new FakeSocket();
    const core = createTestCore({
      network: {
        resolve: (_host, done) => clock.setTimeout(() => done("192.0.2.1"), 0),
        connect: () => socket,
      },
    });
    const { clock } = core.board;
    socket.listener = new MqttSession(core, MQTT, listener);
    clock.advanceSync(0);
    for (const piece of inPieces(input)) socket.send(piece);
    clock.advanceSync(60_000);
    expect([ends.length, socket.closed, clock.pendingTimers]).toEqual([1, true, 0]);
    return ends[0] === "the broker does not answer";
  },
});

fuzz("MQTT writes and the electricity meter's stream", {
  samples: {
    lamp: "ON",
    fan: "128",
    wheels: '{"speed":100,"steering":-50}',
    historic: "\x02\nADCO 021528603314 :\r\nHCHP 002784502 /\r\nPTEC HP..  \r\nPAPP 00200 #\r\x03",
    standard: withParity("\x02\nURMS1\t235\tD\r\nSMAXSN-1\tE200425151325\t04700\tQ\r\x03"),
  },
  maxBytes: 1024,
  runs: 50,
  limits: { steps: 100_000, valueBytes: 4096 },
  async run(input, sample) {
    const chip = await bootChip(card.clone());
    await chip.clock.advance(2000);
    chip.broker.listener.onWritable();
    chip.broker.send(latin1("\x20\x02\0\0"));
    const things = async () => JSON.stringify(JSON.parse((await chip.get("/api/things")).text));
    const before = await things();
    startCounting();
    if (/historic|standard/.test(sample)) {
      chip.board.io.receive(input);
      await chip.clock.advance(1000);
    } else chip.broker.send(publishPacket(`chipsite/chipsite/${sample}/set`, input, false));
    const after = await things();
    await chip.expectUnharmed();
    return after !== before;
  },
});
