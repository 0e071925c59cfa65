import { expect, test } from "vitest";
import { parseBrokerUrl } from "./broker-url.ts";

test.each([
  ["mqtt://hub.local", { host: "hub.local", port: 1883, user: "", password: "" }],
  ["mqtt://me@10.0.0.2:1884/", { host: "10.0.0.2", port: 1884, user: "me", password: "" }],
  ["mqtt://me:p%40ss@hub", { host: "hub", port: 1883, user: "me", password: "p@ss" }],
  ["mqtt://me:100%:@/#@hub", { host: "hub", port: 1883, user: "me", password: "100%:@/#" }],
  ["mqtt://me:50% off@hub", { host: "hub", port: 1883, user: "me", password: "50% off" }],
  ["me:pw@hub:1884", { host: "hub", port: 1884, user: "me", password: "pw" }],
  ["TCP://hub", { host: "hub", port: 1883, user: "", password: "" }],
  ["mqtts://me:pw@hub", undefined],
  ["mqtt://hub:70000", undefined],
  ["mqtt://me:secret@", undefined],
])("reads %s", (url, broker) => {
  expect(parseBrokerUrl(url)).toEqual(broker);
});
