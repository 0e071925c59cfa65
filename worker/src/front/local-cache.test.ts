import { expect, test, vi } from "vitest";
import { relayStub } from "../common/env.ts";
import { findLocally, keepLocally } from "./local-cache.ts";

test("an entry lives for a minute, and keeps its own cache-control whatever the zone's is", async () => {
  const headers = { "cache-control": "max-age=31536000, immutable" };
  await keepLocally("https://example.com/a.js", new Response("a", { headers }));
  const entry = await caches.default.match("https://example.com/_kept/a.js");
  expect(entry.headers.get("cache-control")).toBe("public, max-age=60");
  const rewritten = new Response(await entry.text(), entry);
  rewritten.headers.set("cache-control", "max-age=14400");
  await caches.default.put("https://example.com/_kept/a.js", rewritten);
  const found = await findLocally("https://example.com/a.js");
  expect([found.headers.get("cache-control"), await found.text()]).toEqual([headers["cache-control"], "a"]);
});

test("the relay keeps its name, and is asked for in the owner's region if that is one", () => {
  const getByName = vi.fn();
  for (const RELAY_LOCATION of ["oc", "moon", undefined]) relayStub({ RELAY: { getByName }, RELAY_LOCATION });
  expect(getByName.mock.calls).toEqual([
    ["main", { locationHint: "oc" }],
    ["main", undefined],
    ["main", undefined],
  ]);
});
