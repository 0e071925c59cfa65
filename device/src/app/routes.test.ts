import { expect, test } from "vitest";
import { HttpError, html, raw } from "../api.ts";
import { startApp } from "./testing/start-app.ts";

test("a handler reads parameters, the query and the country, and is uncached unless it says so", async () => {
  const { visit } = await startApp((site) => {
    site.get("/hi/:name", (c) => c.json([c.req.param("name"), c.req.query("q"), c.req.country]));
    site.get("/kept/*", async (c) => {
      c.header("Cache-Control", "public, max-age=60");
      return c.text(c.req.path, 203);
    });
    site.get("/away", (c) => c.redirect("/Zoë"));
  });
  const answer = await visit("/hi/Zo%C3%AB?q=a+b");
  expect([answer.json(), answer.headers["cache-control"]]).toEqual([["Zoë", "a b", "DE"], "no-store"]);
  const cached = { "cache-control": "public, max-age=60" };
  expect(await visit("/kept/a/b")).toMatchObject({ status: 203, text: "/kept/a/b", headers: cached });
  const location = { location: "/Zo%C3%AB", "cache-control": "no-store" };
  expect(await visit("/away")).toMatchObject({ status: 302, headers: location });
  for (const path of ["/hi", "/hi/", "/hi/a/b"]) expect((await visit(path)).status).toBe(404);
});

test("html escapes what is put into it, and a plain string whole", async () => {
  const { visit } = await startApp((site) => {
    site.get("/a", (c) =>
      c.html(html`<p title="${c.req.query("q")}">${[html`<i>`, "<", 0, null, false]}${raw("<br>")}`),
    );
    site.get("/b", (c) => c.html(`<b>`));
  });
  expect((await visit('/a?q="><x>')).text).toMatch(/^<p title="&\S{3,4};&\S+;x&\S+;"><i>&\S{2,3};0<br>$/);
  expect((await visit("/b")).text).not.toMatch(/[<>]/);
});

test("forms and JSON are read, and a bad body is the sender's fault", async () => {
  const { visit, errors } = await startApp((site) => {
    site.post("/form", async (c) => c.json(await c.req.parseBody()));
    site.post("/json", async (c) => c.json(await c.req.json()));
  });
  expect((await visit("/form", { body: "a=1+%26&b&a=2&c=x=y" })).json()).toEqual({
    a: "1 &",
    b: "",
    c: "x=y",
  });
  expect((await visit("/json", { body: '{"a":["é",{"b":1}]}' })).json()).toEqual({ a: ["é", { b: 1 }] });
  for (const [path, body, status, headers] of [
    ["/json", "{", 400],
    ["/json", `${"[".repeat(100)}${"]".repeat(100)}`, 400],
    ["/json", `[${"0,".repeat(200)}0]`, 413],
    ["/form", `a=${"x".repeat(2047)}`, 413],
    ["/form", `${"n".repeat(33)}=1`, 400],
    ["/form", "--", 415, { "content-type": "multipart/form-data" }],
  ])
    expect((await visit(path, { body, headers })).status, body).toBe(status);
  expect(errors()).toEqual([]);
});

test("junk fields use up their ration, and the app's own form still works", async () => {
  const setup = (site) => site.post("/poll", async (c) => c.text((await c.req.parseBody()).choice));
  const { visit } = await startApp(setup, { words: "\nchoice\n" });
  const statuses = [];
  for (let round = 0; round < 4; round++) {
    const body = Array.from({ length: 32 }, (_, index) => `junk${round}-${index}=1`).join("&");
    statuses.push((await visit("/poll", { body })).status);
  }
  expect(statuses).toEqual([200, 200, 200, 400]);
  expect((await visit("/poll", { form: { choice: "Tabs" } })).text).toBe("Tabs");
});

test.each([
  ["throws", () => JSON.parse("secret"), /secret/],
  ["rejects", () => Promise.reject({ secret: 1 }), /\{"secret":1\}/],
  ["returns nothing", () => {}, /must return an answer/],
  ["breaks a header", (c) => c.header("x", "secret\r\nb: c"), /one line of ASCII/],
  ["gives no status", (c) => c.text("secret", 99), /from 200 to 599/],
])("a handler that %s gives a plain 500 and a line in the log", async (_, handler, message) => {
  const { visit, errors, printed } = await startApp((site) => site.get("/a", handler));
  expect(await visit("/a")).toMatchObject({ status: 500, text: "The chip could not answer this request." });
  expect(errors()).toEqual([expect.stringMatching(message)]);
  expect(printed()).toContain(errors()[0]);
});

test("an HttpError is answered as it says, and a handler that never ends is given up", async () => {
  const { visit, errors, clock } = await startApp((site) => {
    site.get("/no", () => Promise.reject(new HttpError(403, "No.")));
    site.get("/never", () => new Promise(() => {}));
  });
  expect(await visit("/no")).toMatchObject({ status: 403, text: "No." });
  const [answer] = await Promise.all([visit("/never"), clock.advance(0).then(() => clock.advance(10_000))]);
  expect([answer.status, errors()]).toEqual([500, ["GET /never: no answer in 10 seconds"]]);
});

test("the owner's routes and the visitors' are apart", async () => {
  const { visit, admin } = await startApp((site) => {
    site.admin.get("/a", (c) => c.text("owner"));
    site.get("/a", (c) => c.text("visitor"));
  });
  expect([(await admin("/admin/app/a")).text, (await visit("/a")).text]).toEqual(["owner", "visitor"]);
  expect((await visit("/admin/app/a")).status).toBe(404);
});

test.each(["/", "/*", "/:any", "/admin/app/x", "/_ota", "/ping", "/status.svg", "/api/*", "/api/things/x"])(
  "a route cannot be %s",
  async (path) => {
    const { errors, runner } = await startApp((site) => site.get(path, (c) => c.text("")));
    expect(errors()).toEqual([expect.stringMatching(/^start: .* (would take a path|must be like)/)]);
    expect(runner.status().routes).toEqual([]);
  },
);
