import { expect, test } from "vitest";
import { relayLocation } from "./relay-location.ts";

test.each([
  ["America/Denver", "wnam"],
  ["America/Chicago", "enam"],
  ["America/Sao_Paulo", "sam"],
  ["Pacific/Honolulu", "wnam"],
  ["Europe/London", "weur"],
  ["Atlantic/Reykjavik", "weur"],
  ["Europe/Helsinki", "eeur"],
  ["Africa/Lagos", "afr"],
  ["Asia/Dubai", "me"],
  ["Asia/Kolkata", "apac"],
  ["Pacific/Auckland", "oc"],
  ["UTC", undefined],
  ["Etc/GMT+5", undefined],
])("%s is in %s", (zone, location) => expect(relayLocation(zone)).toBe(location));
