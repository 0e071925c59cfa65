// Plays the released firmware's side of a recorded link to today's Worker.
import { expect, onTestFinished, test } from "vitest";
import { loadWorker } from "../../device/host/build/worker.ts";
import { startSystem } from "../support/system.ts";
import { bytesOf, keysOf, missingFrom, RELEASED_TIME, readData } from "./data.ts";
import { credit, Device, EVENT, frame, KEYS, REQUEST } from "./device.ts";
import { atTime } from "./worker-clock.ts";

const { hello, chipEvents, relayEvents, visits, calls } = JSON.parse(readData("link.json"));

async function link() {
  const worker = atTime(await loadWorker(), RELEASED_TIME);
  const system = await startSystem({ worker, vars: KEYS, settings: { power: false }, waitsForLink: false });
  const device = new Device(system.urls.site);
  onTestFinished(() => {
    device.socket.terminate();
    return system.stop();
  });
  await device.link(hello);
  await device.tell(...Object.entries(chipEvents).map(([name, data]) => frame(EVENT, 0, { name, data })));
  return { system, device };
}

test("visitors get the released firmware's pages, posts and stats", async () => {
  const { system, device } = await link();
  expect(await (await system.visit("/stats")).json()).toMatchObject(chipEvents.stats);
  for (const { request, sent, response, answered } of visits) {
    const { method, url, address, country, headers } = request;
    const post = sent && { body: sent, headers: { "content-type": headers["content-type"] } };
    const visit = system.visit(url, { method, address, country, ...post });
    const { id, json } = await device.take(REQUEST);
    expect(json()).toMatchObject({ method, url, address, country });
    device.send(credit(id, 2048));
    expect(String(await device.takeBody(id))).toBe(sent);
    device.respond(id, response, answered);
    expect([(await visit).status, await (await visit).text()]).toEqual([response.status, answered]);
  }
});

test("its alerts, maintenance, backup and restore get the answers that they got then", async () => {
  const { system, device } = await link();
  for (const [index, { request, sent, response, answered }] of calls.entries()) {
    const got = await device.call(2 * index + 2, request, bytesOf(sent));
    expect(got.response, request.url).toMatchObject(response);
    if (!answered.startsWith("{")) expect(String(got.body), request.url).toBe(answered);
    else expect(JSON.parse(got.body), request.url).toMatchObject(JSON.parse(answered));
  }
  await expect.poll(() => JSON.stringify(system.edge.standIns.mails)).toContain("Please approve me");
  for (const [name, data] of Object.entries(relayEvents)) {
    const heard = () =>
      device.frames
        .filter(({ type }) => type === EVENT)
        .map(({ payload }) => JSON.parse(payload))
        .findLast((event) => event.name === name);
    await expect.poll(() => missingFrom(keysOf(heard()?.data), keysOf(data))).toEqual([]);
  }
  expect(device.longestMessage).toBeLessThanOrEqual(2048);
});
