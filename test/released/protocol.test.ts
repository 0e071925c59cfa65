// What docs/reference/formats.md promises to any device. If a change to the Worker breaks it, change the Worker.
import { afterAll, beforeAll, expect, test } from "vitest";
import { noise } from "../support/noise.ts";
import { startSystem } from "../support/system.ts";
import { CREDIT, credit, DATA, Device, END, EVENT, frame, KEYS, REQUEST, RESET, RESPONSE } from "./device.ts";

let system;
let device;

beforeAll(async () => {
  system = await startSystem({ vars: KEYS, settings: { power: false }, waitsForLink: false });
  device = new Device(system.urls.site);
  await device.link({ firmware: "other/1", maxStreams: 1, queries: [["/find/*", ["q"]]], novelty: true });
});
afterAll(async () => {
  device?.socket.terminate();
  await system?.stop();
  expect(device.longestMessage).toBeLessThanOrEqual(2048);
});

test("a request carries the visitor, and only the declared parameters", async () => {
  const visit = system.visit("/find/%61?x=1&q=a+b&q=c", {
    address: "2001:db8::1",
    headers: { cookie: "a=b" },
  });
  const request = await device.answer({ status: 404 }, "none");
  expect(request).toMatchObject({
    method: "GET",
    url: "/find/a?q=a%20b",
    address: "2001:db8:0:0::/64",
    country: "NZ",
  });
  expect([request.headers["accept-encoding"], request.headers.cookie]).toEqual(["gzip", undefined]);
  expect([(await visit).status, await (await visit).text()]).toEqual([404, "none"]);
});

test("a long body flows on credit, in the longest messages", async () => {
  const body = Buffer.from(noise(100_000));
  const download = system.visit("/long").then((response) => response.arrayBuffer());
  const { id } = await device.take(REQUEST);
  device.send(frame(RESPONSE, id, { status: 200, headers: { "content-length": "100000" } }));
  for (let sent = 0, allowed = 32_768; sent < body.length; ) {
    if (sent === allowed) allowed += (await device.take(CREDIT, id)).payload.readUInt32BE();
    const piece = body.subarray(sent, Math.min(allowed, sent + 8185));
    device.send(frame(DATA, id, piece));
    sent += piece.length;
  }
  device.send(frame(END, id));
  expect(Buffer.from(await download).equals(body)).toBe(true);
});

test("a posted body comes only on credit, and a reset before the response is a 503", async () => {
  const post = system.visit("/form", { method: "POST", body: "0123456789" });
  const { id, json } = await device.take(REQUEST);
  expect(json().headers["content-length"]).toBe("10");
  device.send(credit(id, 4));
  expect(String((await device.take(DATA, id)).payload)).toBe("0123");
  device.send(credit(id, 6));
  expect(String((await device.take(DATA, id)).payload)).toBe("456789");
  await device.take(END, id);
  device.send(frame(RESET, id));
  expect((await post).status).toBe(503);
});

test("the edge keeps a page until it is changed, and reports the views that it answered", async () => {
  const page = { headers: { "cache-control": "max-age=3600", etag: '"1"' }, page: "/" };
  const first = system.visit("/");
  expect((await device.answer(page, "home")).uncounted).toBeUndefined();
  await (await first).text();
  expect(await (await system.visit("/", { country: "IS" })).text()).toBe("home");
  const { name, data } = (await device.take(EVENT, 0)).json();
  expect([name, data.visits]).toEqual(["views", [["IS", 1]]]);
  expect(data.recent).toMatchObject([{ country: "IS", method: "GET", path: "/", status: 200 }]);

  const event = (name, data) => frame(EVENT, 0, { name, data });
  await device.tell(event("views-counted", { id: data.id }), event("changed", { prefix: "/" }));
  const again = system.visit("/");
  expect(await device.answer({ ...page, status: 304 })).toMatchObject({
    uncounted: true,
    headers: { "if-none-match": '"1"' },
  });
  expect(await (await again).text()).toBe("home");
});

test("stats pass through unread, and what is unknown is skipped or gets 404", async () => {
  await device.tell(
    frame(15, 0),
    frame(200, 9),
    frame(EVENT, 0, { name: "novelty" }),
    frame(EVENT, 0, { name: "stats", data: { depth: 3 } }),
  );
  expect(await (await system.visit("/stats")).json()).toMatchObject({ depth: 3, online: true });
  device.send(
    frame(REQUEST, 2, { method: "GET", url: "/novelty", headers: {} }),
    frame(END, 2),
    credit(2, 1000),
  );
  expect((await device.take(RESPONSE, 2)).json().status).toBe(404);
  await device.take(END, 2);
});
