import { expect, test, vi } from "vitest";
import { bootStation } from "./testing/boot-station.ts";

function record(station) {
  const events = [];
  station.watch({ onJoined: () => events.push("joined"), onLost: () => events.push("lost") });
  return events;
}

test("joins, opens mDNS, and then keeps no timer", () => {
  const { core, radio, station, run } = bootStation();
  const events = record(station);
  run(60_000);
  expect(radio.attempts).toEqual([{ ssid: "Attic", password: "secret", atMs: 0 }]);
  expect([events, [...core.board.network.udpPorts], core.board.clock.pendingTimers]).toEqual([
    ["joined"],
    [5353],
    0,
  ]);
});

test("backs off through an outage, logs each reason once, and starts afresh after it", () => {
  const { core, radio, station, system, run } = bootStation();
  const events = record(station);
  run(1000);
  radio.drop();
  run(70_000);
  const gaps = radio.attempts.slice(2).map(({ atMs }, index) => atMs - radio.attempts[index + 1].atMs - 100);
  expect(gaps).toEqual([1000, 2000, 4000, 8000, 15_000, 15_000, 15_000]);
  expect([[...core.board.network.udpPorts], system.printed.length, station.lastFailure]).toEqual([
    [],
    2,
    "network not found",
  ]);

  radio.inRange = true;
  run(15_100);
  radio.drop();
  radio.inRange = true;
  run(600);
  expect(events).toEqual(["joined", "lost", "joined", "lost", "joined"]);
  expect([...core.board.network.udpPorts]).toEqual([5353]);
});

test("tries again after an attempt that says nothing, and after one that throws", () => {
  const { radio, station, run } = bootStation({ radio: { silent: true } });
  const { join } = radio;
  radio.join = () => {
    throw new Error("radio busy");
  };
  run(30_000);
  expect(station.lastFailure).toBe("timed out");
  run(500);
  expect(station.lastFailure).toBe("radio busy");
  Object.assign(radio, { join, silent: false });
  run(1100);
  expect(station.isJoined).toBe(true);
});

test("failing mDNS and a failing listener do not keep the news from others", () => {
  const fail = () => {
    throw new Error("broken");
  };
  const socket = { join: fail, close: vi.fn() };
  const { station, run } = bootStation({ network: { openUdp: () => socket } });
  station.watch({ onJoined: fail });
  const events = record(station);
  run(100);
  expect([events, socket.close.mock.calls.length]).toEqual([["joined"], 1]);
});

test("leaves the radio alone while paused, and without an SSID", () => {
  const { radio, station, run } = bootStation({ radio: { inRange: false } });
  station.pause();
  run(600_000);
  expect(radio.attempts).toHaveLength(1);
  radio.inRange = true;
  station.resume();
  run(100);
  expect(station.isJoined).toBe(true);

  const unset = bootStation({ config: { wifi_ssid: "" } });
  unset.run(600_000);
  expect(unset.radio.attempts).toEqual([]);
});
