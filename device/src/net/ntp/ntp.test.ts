import { expect, test, vi } from "vitest";
import { ntpAnswer } from "../../../sim/board/ntp-server.ts";
import { NtpQuestion } from "./ntp.ts";

function ask(address = "192.0.2.1") {
  const socket = { send: vi.fn(), close: vi.fn() };
  const network = { resolve: vi.fn(), openUdp: vi.fn(() => socket) };
  const done = vi.fn();
  const question = new NtpQuestion(network, "pool.ntp.org", done);
  network.resolve.mock.calls[0][1](address || undefined);
  const request = socket.send.mock.calls[0]?.[0];
  return { question, socket, done, request, receive: network.openUdp.mock.calls[0][1] };
}

test("reads an answer as a server writes it", () => {
  const { socket, done, request, receive } = ask();
  expect([request.length, request[0], ...socket.send.mock.calls[0].slice(1)]).toEqual([
    48,
    0x23,
    "192.0.2.1",
    123,
  ]);
  const answer = Buffer.alloc(48);
  answer.set([0x24, 2]);
  answer.set(request.subarray(40), 24);
  // RFC 868 counts 2,629,584,000 seconds to 1 May 1983.
  answer.writeUInt32BE(2_629_584_000, 40);
  answer.writeUInt32BE(2 ** 31, 44);
  receive(answer);
  expect(done.mock.calls).toEqual([[Date.parse("1983-05-01T00:00:00.500Z")]]);
  expect(socket.close).toHaveBeenCalled();
});

test("counts on past 2036, when NTP's seconds wrap", () => {
  const { done, request, receive } = ask();
  receive(ntpAnswer(request, Date.parse("2040-01-01T00:00:00Z")));
  expect(done.mock.calls).toEqual([[Date.parse("2040-01-01T00:00:00Z")]]);
});

test.each([
  ["a refusal", [0x24, 0]],
  ["a server that has no time itself", [0xe4, 2]],
  ["stratum 16", [0x24, 16]],
  ["a broadcast", [0x25, 2]],
])("%s gives no time", (_name, head) => {
  const { done, request, receive } = ask();
  const answer = ntpAnswer(request, Date.now());
  answer.set(head);
  receive(answer);
  expect(done.mock.calls).toEqual([[undefined]]);
});

test("waits on past a short packet and an answer to another question, and is silent once closed", () => {
  const { question, done, request, receive } = ask();
  receive(ntpAnswer(request, Date.now()).subarray(0, 47));
  receive(ntpAnswer(ask().request, Date.now()));
  question.close();
  receive(ntpAnswer(request, Date.now()));
  expect(done).not.toHaveBeenCalled();
});

test("a name without an address gives no time", () => {
  expect(ask("").done.mock.calls).toEqual([[undefined]]);
});
