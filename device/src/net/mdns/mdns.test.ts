import { decode, encode } from "dns-packet";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ManualClock } from "../../testing/manual-clock.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { MdnsResponder } from "./mdns.ts";

const GROUP = { address: "224.0.0.251", port: 5353 };
const NEIGHBOUR = "192.168.1.7";
const query = (...questions) =>
  encode({ id: 77, questions: questions.map(([type, name]) => ({ type, name })) });

/** Responders that hear each other, with a list of what they sent. */
function createLan() {
  const clock = new ManualClock();
  const listeners = new Set();
  const lan = { clock, sent: [], taken: [] };
  lan.deliver = (packet, sender = NEIGHBOUR, port = GROUP.port) => {
    for (const listener of listeners) listener(packet, sender, port);
  };
  lan.start = (address) => {
    const openUdp = (_port, onPacket) => ({
      join: (group, local) => group === GROUP.address && local === address && listeners.add(onPacket),
      send(packet, to, port) {
        lan.sent.push({ ...decode(Buffer.from(packet)), to: `${to}:${port}` });
        if (to === GROUP.address) clock.setTimeout(() => lan.deliver(packet, address), 1);
      },
      close: () => listeners.delete(onPacket),
    });
    const wifi = { status: () => ({ address }) };
    const core = createTestCore({ clock, wifi, network: { openUdp }, config: { hostname: "Chipsite" } });
    core.board.system.print = (line) => line.includes("Chipsite.local is taken") && lan.taken.push(address);
    return new MdnsResponder(core);
  };
  return lan;
}

function settledLan() {
  const lan = createLan();
  lan.start("192.168.1.200");
  lan.clock.advanceSync(5000);
  return { ...lan, startUp: lan.sent.splice(0) };
}

const ADDRESS_RECORD = { name: "chipsite.local", type: "A", data: "192.168.1.200" };

test("probes three times, announces twice and falls silent", () => {
  const { startUp, clock } = settledLan();
  expect(startUp.map(({ type }) => type)).toEqual(["query", "query", "query", "response", "response"]);
  expect(startUp[0]).toMatchObject({
    questions: [{ name: "chipsite.local", type: "ANY" }],
    authorities: [ADDRESS_RECORD],
  });
  expect(clock.pendingTimers).toBe(0);
});

test.each(["A", "AAAA", "ANY"])("answers %s with its address, and that it has no other", (type) => {
  const { deliver, sent } = settledLan();
  deliver(query(["PTR", "_airplay._tcp.local"], [type, "ChipSite.local"]));
  deliver(query([type, "chipsite.local"]));
  expect(sent).toMatchObject([
    {
      to: "224.0.0.251:5353",
      id: 0,
      flag_aa: true,
      answers: [{ ...ADDRESS_RECORD, flush: true, ttl: 120 }],
      additionals: [{ type: "NSEC", data: { nextDomain: "chipsite.local", rrtypes: ["A"] } }],
    },
  ]);
});

test("follows a compressed name", () => {
  const { deliver, sent } = settledLan();
  const packet = Buffer.concat([
    query(["A", "tv.local"]),
    Buffer.from("\x08chipsite\xc0\x0f\0\x01\0\x01", "latin1"),
  ]);
  packet[5] = 2;
  expect(decode(packet).questions[1].name).toBe("chipsite.local");
  deliver(packet);
  expect(sent).toHaveLength(1);
});

test("answers a plain resolver as a DNS server would", () => {
  const { deliver, sent } = settledLan();
  deliver(query(["A", "chipsite.local"]), NEIGHBOUR, 40_000);
  deliver(query(["AAAA", "chipsite.local"]), NEIGHBOUR, 40_000);
  const reply = { to: `${NEIGHBOUR}:40000`, id: 77 };
  expect(sent).toMatchObject([
    { ...reply, questions: [{ type: "A" }], answers: [{ ...ADDRESS_RECORD, flush: false, ttl: 10 }] },
    { ...reply, questions: [{ type: "AAAA" }], answers: [] },
  ]);
});

test("ignores other names, responses and noise", async () => {
  const { deliver, sent } = settledLan();
  deliver(query(["A", "chipsite2.local"], ["A", "chipsite.local.example"], ["A", "www.chipsite.local"]));
  deliver(encode({ type: "response", questions: [{ type: "A", name: "chipsite.local" }] }));
  // A name that points at itself, in 65,535 questions.
  deliver(Uint8Array.of(0, 0, 0, 0, 255, 255, 0, 0, 0, 0, 0, 0, 0xc0, 12));
  await fc.assert(fc.property(fc.uint8Array({ maxLength: 80 }), (noise) => deliver(noise)));
  expect(sent).toEqual([]);
});

test("leaves a name to the device that has it", () => {
  const lan = settledLan();
  lan.start("192.168.1.201");
  lan.clock.advanceSync(5000);
  expect(lan.taken).toEqual(["192.168.1.201"]);
});

test("of two that start together, one keeps the name", () => {
  const lan = createLan();
  lan.start("192.168.1.9");
  lan.start("192.168.1.10");
  lan.clock.advanceSync(10_000);
  expect(lan.taken).toEqual(["192.168.1.9"]);
});

test("a neighbour that only remembers the name is no rival", () => {
  const lan = createLan();
  lan.start("192.168.1.2");
  lan.deliver(encode({ questions: [{ type: "A", name: "chipsite.local" }], answers: [ADDRESS_RECORD] }));
  lan.clock.advanceSync(1001);
  expect([lan.taken, lan.sent.at(-1).type]).toEqual([[], "response"]);
});
