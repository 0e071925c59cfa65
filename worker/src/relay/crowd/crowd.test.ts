import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { CROWD_WINDOW_MS } from "../../common/crowd.ts";
import { relayStub } from "../../common/env.ts";
import { REPORT_ATTEMPTS, REPORT_DELAY_MS } from "../../front/hit-tally.ts";
import { FRESH_MS, GRACE_MS } from "../../front/hot-store.ts";
import { advance } from "../../testing/clock.ts";
import { isolate } from "../../testing/isolate.ts";
import { setLimits } from "../../testing/limits.ts";
import { linkChip, unplug } from "../../testing/scripted-chip.ts";
import { statusOf, textOf, visit } from "../../testing/site.ts";
import { FLUSH_INTERVAL_MS } from "../views/view-ledger.ts";
import { CROWD_REQUESTS } from "./crowd.ts";

const PAGE = { "cache-control": "public, max-age=0, s-maxage=600", etag: '"1"' };
const site = ({ url }) => ({ headers: PAGE, body: `at ${url}`, page: url === "/" ? "/" : undefined });
const QUERIES = { queries: [["/search", ["q"]]] };

function gather(length = CROWD_REQUESTS) {
  const hits = Array.from({ length }, (_, n) => ({ address: `${n}` }));
  return relayStub(env).takeHits({ id: crypto.randomUUID(), hits });
}

/** Asks a Worker that cannot reach the relay, so that any good answer is the Worker's own. */
function askWorkerAlone(path, headers = {}, takeHits = (report) => relayStub(env).takeHits(report)) {
  const RELAY = {
    getByName: () => ({
      fetch: async () => new Response("the relay was asked", { status: 599 }),
      takeHits,
    }),
  };
  return isolate.front.request(
    path,
    { headers: { "cf-connecting-ip": "192.0.2.1", ...headers } },
    { ...env, RELAY },
  );
}

async function heat(path) {
  await gather();
  await statusOf(visit(path));
  const probe = { "cf-connecting-ip": "192.0.2.2", "cf-ipcountry": "AQ" };
  await expect.poll(() => statusOf(askWorkerAlone(path, probe))).toBe(200);
}

/** For polling: it lets time pass, and gives the visits that the chip has been told of, by country. */
function visitsAt(chip) {
  const visits = new Map();
  return async () => {
    for (const { name, data } of chip.events.splice(0)) {
      if (name !== "views") continue;
      for (const [country, count] of data.visits) visits.set(country, (visits.get(country) ?? 0) + count);
      chip.emit("views-counted", { id: data.id });
    }
    await chip.sync();
    advance(FLUSH_INTERVAL_MS);
    return Object.fromEntries(visits);
  };
}

/** Has the Worker answer one visit from Germany, and report it through `takeHits`. */
async function hitOnce(takeHits) {
  await gather();
  await statusOf(visit("/"));
  await expect.poll(() => statusOf(askWorkerAlone("/", { "cf-ipcountry": "DE" }, takeHits))).toBe(200);
}

test("with no crowd the relay sees every request; a real one is noticed", async () => {
  await linkChip(site);
  await statusOf(visit("/"));
  await statusOf(visit("/"));
  expect(await statusOf(askWorkerAlone("/"))).toBe(599);
  await gather(CROWD_REQUESTS - 3);
  const response = await visit("/");
  expect(await response.text()).toBe("at /");
  expect([...response.headers.keys()].filter((name) => name.startsWith("x-relay"))).toEqual([]);
  await expect.poll(() => statusOf(askWorkerAlone("/"))).toBe(200);
});

test("the Worker repeats a page whatever its unused query, with 304s, and each visit reaches the chip", async () => {
  const chip = await linkChip(site);
  await heat("/");
  const repeated = await askWorkerAlone("/?fbclid=1", { "cf-ipcountry": "DE" });
  expect([repeated.headers.get("x-served-by"), await repeated.text()]).toEqual(["edge", "at /"]);
  expect(await statusOf(askWorkerAlone("/", { "cf-ipcountry": "DE", "if-none-match": '"1"' }))).toBe(304);
  await expect.poll(visitsAt(chip)).toEqual({ AQ: 1, DE: 2 });
  expect(chip.requests).toHaveLength(1);
});

test("a parameter that the route reads keeps answers apart", async () => {
  await linkChip(site, QUERIES);
  await heat("/search?q=a");
  expect(await textOf(askWorkerAlone("/search?x=1&q=a"))).toBe("at /search?q=a");
  expect(await statusOf(askWorkerAlone("/search?q=b"))).toBe(599);
});

test.each([["no-store"], ["private, max-age=60"], ["no-cache"]])(
  "%s is never repeated",
  async (directives) => {
    await linkChip((head) =>
      head.url === "/own" ? { headers: { "cache-control": directives } } : site(head),
    );
    await gather();
    await statusOf(visit("/own"));
    await heat("/");
    expect(await statusOf(askWorkerAlone("/own"))).toBe(599);
  },
);

test("after a second one request goes on to the relay, and the rest wait no longer than another", async () => {
  await linkChip(site);
  await heat("/");
  advance(FRESH_MS);
  expect(await statusOf(askWorkerAlone("/"))).toBe(599);
  expect(await statusOf(askWorkerAlone("/"))).toBe(200);
  advance(GRACE_MS);
  expect(await statusOf(askWorkerAlone("/"))).toBe(599);
});

test("an isolate takes its neighbour's copy from the Cache API", async () => {
  const chip = await linkChip(site, QUERIES);
  await heat("/search?q=a");
  isolate.restart();
  await heat("/search?q=b");
  await expect.poll(() => textOf(askWorkerAlone("/search?q=a"))).toBe("at /search?q=a");
  expect(chip.requests).toHaveLength(2);
});

test("the last good copy and /stats are repeated too, and still say that the chip is away", async () => {
  const chip = await linkChip(site);
  chip.emit("stats", { visitors: 7 });
  await statusOf(visit("/"));
  await unplug(chip);
  await heat("/");
  await heat("/stats");
  expect((await askWorkerAlone("/")).headers.get("x-served-by")).toBe("edge-stale");
  expect(await (await askWorkerAlone("/stats")).json()).toMatchObject({ visitors: 7, online: false });
});

test("the rate limit holds in the Worker, and the relay hears of it", async () => {
  const limit = 10;
  setLimits({ EDGE_REQUESTS_PER_MINUTE: limit });
  await linkChip(site);
  await heat("/");
  const statuses = [];
  for (let count = 0; count <= limit; count++) statuses.push(await statusOf(askWorkerAlone("/")));
  expect(statuses).toEqual([...Array(limit).fill(200), 429]);
  advance(REPORT_DELAY_MS);
  const asks = async () => statusOf(visit("/other", { "cf-connecting-ip": "192.0.2.1" }));
  await expect.poll(asks, { interval: 300 }).toBe(429);
});

test("hits that the relay could not take are reported again", async () => {
  await linkChip(site);
  const reports = [];
  await hitOnce(async ({ hits }) => {
    if (reports.push(hits) === 1) throw new Error("as the test intends");
  });
  await expect
    .poll(() => {
      advance(REPORT_DELAY_MS);
      return reports;
    })
    .toMatchObject([[{ address: "192.0.2.1" }], [{ address: "192.0.2.1" }]]);
});

test("a report whose answer was lost is counted once", async () => {
  const chip = await linkChip(site);
  let calls = 0;
  await hitOnce(async (report) => {
    await relayStub(env).takeHits(report);
    if (++calls === 1) throw new Error("as the test intends");
  });
  const visits = visitsAt(chip);
  await expect.poll(() => visits().then(() => calls)).toBe(2);
  await statusOf(visit("/", { "cf-ipcountry": "FR" }));
  await expect.poll(visits).toEqual({ DE: 1, FR: 1 });
});

test("hits that outlast every attempt are reported once the relay answers, crowd or not", async () => {
  const chip = await linkChip(site);
  let calls = 0;
  await hitOnce(async () => {
    calls++;
    throw new Error("as the test intends");
  });
  const visits = visitsAt(chip);
  await expect.poll(() => visits().then(() => calls)).toBe(REPORT_ATTEMPTS);
  await statusOf(visit("/other"));
  await expect.poll(visits).toEqual({ DE: 1 });
});

test("when the crowd has gone, so has the shortcut", async () => {
  await linkChip(site);
  await heat("/");
  advance(2 * CROWD_WINDOW_MS);
  await statusOf(visit("/"));
  await statusOf(visit("/"));
  expect(await statusOf(askWorkerAlone("/"))).toBe(599);
});
