import { expect, test } from "vitest";
import { text } from "../../net/http/responses.ts";
import { ask } from "../../testing/ask.ts";
import { createTestCore } from "../../testing/test-core.ts";
import { Visitors } from "../visitors/visitors.ts";
import { ConsoleLog, consoleRoutes } from "./console-log.ts";
import { PageViews } from "./page-views.ts";

function startCounting(card) {
  const core = createTestCore({ card });
  const visitors = new Visitors(core);
  const consoleLog = new ConsoleLog();
  const pages = { "/": "/", "/ABOUT": "/about" };
  const site = { handle: async ({ path }) => ({ ...text(200, ""), page: pages[path] }) };
  const views = new PageViews(core, site, visitors, consoleLog);
  core.mount();
  const readConsole = async () => (await ask(core, [consoleRoutes(consoleLog)], "/console.json")).json();
  return { core, visitors, views, site, readConsole, visit: (url, fields) => ask(core, views, url, fields) };
}

const view = (path) => ({ time: 1, country: "FR", method: "GET", path, status: 200 });

test("only a counted GET of the home page is a visit, and only pages reach the console", async () => {
  const { visitors, visit, readConsole } = startCounting();
  await visit("/");
  await visit("/", { method: "HEAD" });
  await visit("/", { uncounted: true });
  await visit("/ABOUT");
  await visit("/some-words");
  expect(visitors.total).toBe(1);
  expect(await readConsole()).toEqual(
    ["/about", "/"].map((path) => ({ time: 1_776_675_600, country: "DE", method: "GET", path, status: 200 })),
  );
});

test.each([
  ["without a Worker, a browser that arrives on any page is a visit", false, 2],
  ["with a Worker, nothing counts", true, 0],
])("on the LAN %s", async (_, isConfigured, expected) => {
  const { core, visitors, views, site } = startCounting();
  core.link.isConfigured = isConfigured;
  const lan = views.onLan(site);
  const open = (url, headers) =>
    ask(core, lan, url, { headers: { host: "chipsite.local", accept: "text/html,*/*", ...headers } });
  await open("/");
  await open("/ABOUT", { referer: "http://nas.local/" });
  await open("/", { referer: "http://chipsite.local/about" });
  await open("/", { authorization: "Basic YTpi" });
  await open("/", { accept: "*/*" });
  await open("/some-words");
  expect(visitors.total).toBe(expected);
});

test("the status LED blinks for a visit", async () => {
  const { core, visit } = startCounting();
  await visit("/");
  expect(core.board.io.pins[33]).toBe(1);
  await core.board.clock.advance(1000);
  expect(core.board.io.pins[33]).toBe(0);
});

test("a batch is counted once and acknowledged each time, even across a restart", () => {
  const batch = {
    id: "a-1",
    visits: [["FR", 7], ["XX", 2], ["DE", -5], null],
    recent: [view("/"), { path: "/bad" }],
  };
  const first = startCounting();
  first.views.onLinkEvent("views", batch);
  first.views.onLinkEvent("views", batch);
  first.core.lifecycle.flush();
  const second = startCounting(first.core.board.card.clone());
  second.views.onLinkEvent("views", batch);
  expect([first.visitors.total, second.visitors.total]).toEqual([9, 9]);
  expect([...first.core.link.events, ...second.core.link.events]).toEqual(
    Array(3).fill({ name: "views-counted", data: { id: "a-1" } }),
  );
});

test("the console keeps the latest fifty, newest first", async () => {
  const { views, readConsole } = startCounting();
  const recent = Array.from({ length: 70 }, (_, index) => view(`/${index}`));
  views.onLinkEvent("views", { id: "a-1", visits: [], recent });
  expect(await readConsole()).toEqual(recent.slice(20).reverse());
});
