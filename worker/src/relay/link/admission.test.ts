import { expect, test } from "vitest";
import {
  Admission,
  BULK_TURN_BYTES,
  Claim,
  MAX_QUEUED_PER_VISITOR,
  MAX_QUEUED_REQUESTS,
} from "./admission.ts";

function rig() {
  const admission = new Admission(4);
  const claims = new Map();
  const start = () => {
    const started = [];
    for (let waiter = admission.next(); waiter; waiter = admission.next()) started.push(waiter.url);
    return started;
  };
  return {
    /** Each of these gives the URLs that start because of it. */
    add(url, address, { isBulk = false, method = "GET", headers = {} } = {}) {
      claims.set(url, new Claim({ method, url, address, headers }, isBulk));
      admission.add({ url, claim: claims.get(url) });
      return start();
    },
    end(url) {
      admission.release(claims.get(url));
      return start();
    },
    allowsBulk: (url, sentBytes) => admission.allowsBulk(claims.get(url), sentBytes),
  };
}

const BULK = { isBulk: true };

test("bulk has half of the streams, and takes turns on them", () => {
  const { add, end, allowsBulk } = rig();
  expect(["/a", "/b", "/c"].flatMap((url) => add(url, undefined, BULK))).toEqual(["/a", "/b"]);
  expect(["/x", "/y"].flatMap((url) => add(url, url))).toEqual(["/x", "/y"]);
  expect(allowsBulk("/x", 0)).toBe(false);
  expect([allowsBulk("/a", BULK_TURN_BYTES - 1), allowsBulk("/a", BULK_TURN_BYTES)]).toEqual([true, false]);
  expect([end("/x"), end("/a")]).toEqual([[], ["/c"]]);
  expect(allowsBulk("/b", 100 * BULK_TURN_BYTES)).toBe(true);
});

test("a seek starts at once beside two downloads and the request that found its file", () => {
  const { add } = rig();
  for (const url of ["/a", "/b"]) add(url, undefined, BULK);
  add("/video", "viewer");
  expect(add("/video", undefined, { headers: { range: "bytes=9-" } })).toEqual(["/video"]);
});

test("searches run one at a time, and the same route's other requests pass them", () => {
  const { add, end } = rig();
  const searches = Array.from({ length: 8 }, (_, index) => `/book?page=1&q=${index}`);
  expect(searches.flatMap((url) => add(url, url))).toEqual([searches[0]]);
  expect(add("/book?page=1&q=", "reader")).toEqual(["/book?page=1&q="]);
  expect(end(searches[0])).toEqual([searches[1]]);
});

test("no visitor and no path gets the last stream", () => {
  const byVisitor = rig();
  expect([1, 2, 3, 4].flatMap((index) => byVisitor.add(`/${index}`, "one"))).toEqual(["/1", "/2", "/3"]);
  expect(byVisitor.add("/form", "one", { method: "POST" })).toEqual(["/form"]);
  const byPath = rig();
  expect([1, 2, 3, 4].flatMap((index) => byPath.add(`/slow?n=${index}`, `${index}`))).toHaveLength(3);
  expect(byPath.add("/page", "5")).toEqual(["/page"]);
});

test("a newcomer does not wait for another visitor's backlog, which has an end", () => {
  const { add, end } = rig();
  for (const url of ["/a", "/b", "/c", "/d"]) add(url, url);
  for (let index = 0; index < MAX_QUEUED_PER_VISITOR; index++) add(`/${index}`, "greedy");
  expect(() => add("/more", "greedy")).toThrow("queue full");
  add("/new", "newcomer");
  add("/form", "poster", { method: "POST" });
  expect(["/a", "/b", "/c"].flatMap(end)).toEqual(["/form", "/0", "/new"]);
});

test("a full queue refuses anything but bulk that has begun", () => {
  const { add } = rig();
  for (let index = 0; index < 4 + MAX_QUEUED_REQUESTS; index++) add(`/${index}`, `${index}`);
  expect(() => add("/more", "newcomer")).toThrow("queue full");
  expect(add("/video", undefined, BULK)).toEqual([]);
});
