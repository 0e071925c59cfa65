import { expect, test } from "vitest";
import { exampleApp } from "../../../test/support/app.ts";
import { bundle } from "./app.ts";

const MARKS = {
  runner: "trying the app again",
  routes: "a handler must return an answer",
  store: "a store's name is",
  at: "needs latitude and longitude",
  kind: "a kind must extend",
  sensor: "everyMs must be from",
  fetch: "fetches are waiting already",
};

test.each([
  ["", []],
  ["poll", ["runner", "routes", "store"]],
  ["lamp", ["runner", "at"]],
  ["driver", ["runner", "kind"]],
  ["shelly", ["runner", "sensor", "fetch"]],
])("an image with the app '%s' has only these parts of Site: %j", async (example, parts) => {
  const code = await bundle("esp32/main.ts", example ? await exampleApp(example) : undefined);
  expect(Object.keys(MARKS).filter((part) => code.includes(MARKS[part]))).toEqual(parts);
});
