import { expect, test } from "vitest";
import { bootStation } from "./testing/boot-station.ts";

function record(station) {
  const events = [];
  station.watch({ onJoined: () => events.push("joined"), onLost: () => events.push("lost") });
  return events;
}

test("joins, advertises its name, and then keeps no timer", () => {
  const { core, radio, station, run } = bootStation({ config: { hostname: "attic" } });
  const events = record(station);
  run(60_000);
  expect(radio.attempts).toEqual([{ ssid: "Attic", password: "secret", atMs: 0 }]);
  expect([events, radio.advertised, core.board.clock.pendingTimers]).toEqual([["joined"], ["attic"], 0]);
});

test("backs off through an outage, logs each reason once, and starts afresh after it", () => {
  const { radio, station, system, run } = bootStation();
  const events = record(station);
  run(1000);
  radio.drop();
  run(70_000);
  const gaps = radio.attempts.slice(2).map(({ atMs }, index) => atMs - radio.attempts[index + 1].atMs - 100);
  expect(gaps).toEqual([1000, 2000, 4000, 8000, 15_000, 15_000, 15_000]);
  expect([radio.advertised, system.printed.length, station.lastFailure]).toEqual([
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
  expect(radio.advertised).toEqual(["chipsite"]);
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
  const { station, run } = bootStation({ radio: { advertise: fail } });
  station.watch({ onJoined: fail });
  const events = record(station);
  run(100);
  expect(events).toEqual(["joined"]);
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
