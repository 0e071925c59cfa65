import { expect, test } from "vitest";
import { text } from "../../net/http/responses.ts";
import { bindRoutes, Router } from "../../net/http/router.ts";
import { wwwRoutes } from "../../site/files/www.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { AdminGuard } from "./guard.ts";
import { LanDispatcher } from "./lan-dispatcher.ts";
import { LOCKOUT_MS, MAX_TRACKED_ADDRESSES } from "./lockouts.ts";
import { askAsOwner, basic, PASSWORD } from "./testing/owner.ts";

function openDoor(config = {}) {
  const core = createTestCore({
    config: { admin_pass: PASSWORD, ...config },
    card: new MemoryVolume({
      "/www/index.html": "home",
      "/www/mine.html": "mine",
      "/www/a.svg": "<svg/>",
      "/www/404.html": "lost",
      "/www/history.html": '<meta name="generator" content="chipsite">',
      "/www/console.html":
        '<meta name="description" content="A website served by one ESP32, with live readings">',
    }),
    builtIn: new MemoryVolume({ "/www/index.html": "built in" }),
  });
  core.mount();
  const table = ["GET", "POST"].map((method) => ({ method, path: "/_act", handle: () => text(200, "done") }));
  const site = new Router([wwwRoutes(core)], core.log);
  const door = new LanDispatcher(core, new AdminGuard(core), [bindRoutes(table, undefined)], site);
  const ask = (url, options) => askAsOwner(core, door, url, options);
  const status = async (options) => (await ask("/_act", { body: "", ...options })).status;
  return { core, ask, status };
}

const wrong = { authorization: basic("wrong") };

test("admin paths need the password, known or not, and the site does not", async () => {
  const { ask } = openDoor();
  const headers = { authorization: undefined };
  expect((await ask("/_act")).text).toBe("done");
  expect((await ask("/_act", { headers })).headers["www-authenticate"]).toMatch(/^Basic /);
  expect((await ask("/admin/nothing", { headers })).status).toBe(401);
  expect((await ask("/", { headers })).text).toBe("home");
  expect((await ask("/admin/routes")).json()).toContainEqual({ method: "POST", path: "/_act" });
});

test.each([
  [
    200,
    ["10.0.0.1", "172.16.0.1", "172.31.9.9", "169.254.1.1", "127.0.0.1", "::1", "fd12::1", "FE80::1%st1"],
  ],
  [200, ["::ffff:192.168.0.9", "::FFFF:c0a8:9"]],
  [404, ["203.0.113.7", "172.32.0.1", "172.15.0.1", "100.64.0.1", "110.0.0.1", "2001:db8::1", "fd::1", ""]],
  [404, ["::ffff:203.0.113.7", "::ffff:cb00:7107", "fec0::1", "::"]],
])("answers %i to the peers %j", async (expected, addresses) => {
  for (const address of addresses) expect(await openDoor().status({ address }), address).toBe(expected);
});

test.each([
  [404, { "x-forwarded-for": "192.168.1.7" }],
  [404, { forwarded: "for=192.168.1.7" }],
  [404, { "cf-connecting-ip": "" }],
  [403, { host: "evil.example" }],
  [403, { host: "192.168.1.20.evil.example" }],
  [403, { host: "chipsite.local.evil.example" }],
  [403, { host: "evil.example", origin: "http://evil.example" }],
  [403, { origin: "http://evil.example" }],
  [403, { origin: "http://192.168.1.20:81" }],
  [403, { origin: "null" }],
  [403, { "sec-fetch-site": "same-site" }],
  [403, { "sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate" }],
  [200, { origin: "http://192.168.1.20", "sec-fetch-site": "same-origin" }],
  [200, { host: "Chipsite.local.:80" }],
  [200, { host: "localhost:8080" }],
  [200, { host: "[fe80::1]:80" }],
  [401, { authorization: basic(PASSWORD, "root") }],
  [401, { authorization: basic(`${PASSWORD}x`) }],
  [401, { authorization: "Bearer x" }],
])("answers %i to a POST with %j", async (expected, headers) => {
  expect(await openDoor().status({ headers })).toBe(expected);
});

test("a link from another site may be followed, but nothing from the relay", async () => {
  const { ask, status } = openDoor();
  const headers = { "sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate" };
  expect((await ask("/_act", { headers })).status).toBe(200);
  expect(await status({ via: "link" })).toBe(404);
});

test("a password may have any letters and colons", async () => {
  const headers = { authorization: basic("pä:ß🔑") };
  expect(await openDoor({ admin_pass: "pä:ß🔑" }).status({ headers })).toBe(200);
});

test.each(["", "admin", "changeme", "CHANGE-ME", "your_admin_password"])(
  "stays shut with %j",
  async (pass) => {
    const answer = await openDoor({ admin_pass: pass }).ask("/_act", {
      headers: { authorization: basic(pass) },
    });
    expect(answer).toMatchObject({ status: 403, text: expect.stringContaining("admin_pass=") });
  },
);

test("five wrong passwords lock that address out for ten minutes, in any spelling", async () => {
  const { core, ask, status } = openDoor();
  for (let count = 0; count < 5; count++) expect(await status({ headers: wrong })).toBe(401);
  expect(await ask("/_act")).toMatchObject({ status: 429, headers: { "retry-after": "600" } });
  expect(await status({ address: "::ffff:192.168.1.7" })).toBe(429);
  expect(await status({ address: "192.168.1.8" })).toBe(200);
  await core.board.clock.advance(LOCKOUT_MS - 1);
  expect(await status()).toBe(429);
  await core.board.clock.advance(1);
  expect(await status()).toBe(200);
});

test("no password, another site's guesses and typos that were corrected lock nobody out", async () => {
  const { status } = openDoor();
  for (let count = 0; count < 6; count++) {
    await status({ headers: { authorization: undefined } });
    await status({ headers: { ...wrong, origin: "http://evil.example" } });
  }
  for (let count = 0; count < 6; count++) {
    await status({ headers: wrong });
    expect(await status()).toBe(200);
  }
});

test("changing address buys a bounded number of guesses", async () => {
  const { status } = openDoor();
  let guesses = 0;
  for (let host = 0; host < 100; host++) {
    if ((await status({ address: `10.0.0.${host}`, headers: wrong })) === 401) guesses++;
  }
  expect(guesses).toBe(MAX_TRACKED_ADDRESSES + 5);
});

test("a browser that has signed in gets uploaded documents in a sandbox", async () => {
  const { ask } = openDoor();
  const policy = async (url, headers) => (await ask(url, { headers })).headers["content-security-policy"];
  expect(await policy("/mine")).toMatch(/^default-src .*, sandbox /);
  expect(await policy("/a.svg")).toContain("sandbox");
  for (const url of ["/", "/missing"]) expect(await policy(url)).toContain("sandbox");
  for (const url of ["/history", "/console"]) expect(await policy(url)).toBeUndefined();
  expect(await policy("/mine", { authorization: undefined })).not.toContain("sandbox");
});

test.each([
  [200, ["chipsite.fritz.box", "Chipsite.speedport.ip:80", "chipsite.internal", "wall.example.net"]],
  [403, ["other.fritz.box", "chipsite.box", "chipsite.fritz.box.example", "example.net", "."]],
])("answers %i at %j, with a name of the owner's", async (expected, hosts) => {
  const door = openDoor({ admin_hosts: "wall.example.net,wall" });
  for (const host of hosts) expect(await door.status({ headers: { host } }), host).toBe(expected);
});
