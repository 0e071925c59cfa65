import { expect, test } from "vitest";
import { MAX_AUDIENCE_BYTES } from "#shared/audience";
import { countReader, describeMonth, monthAt } from "./audience.ts";
import { MAX_NAMES } from "./top-list.ts";

test("a flood of names stays bounded, inflates no count, and leaves room for a late favourite", () => {
  const months = [];
  const arrive = (name) => countReader(months, "2026-04", `/${name}`, { kind: "arriving", referrer: name });
  for (let n = 0; n < 3000; n++) {
    arrive(`${"é".repeat(70)}-${n}`);
    if (n % 10 === 0) arrive("steady");
    if (n >= 2500 && n % 5 === 0) arrive("late");
  }
  expect([months[0].pages.size, months[0].referrers.size]).toEqual([MAX_NAMES, MAX_NAMES]);
  const audience = describeMonth(months, "2026-04");
  expect(audience.referrers.slice(0, 3).map(([, count]) => count)).toEqual([300, 100, 1]);
  expect(new TextEncoder().encode(JSON.stringify(audience)).length).toBeLessThanOrEqual(MAX_AUDIENCE_BYTES);
});

test("two months are kept", () => {
  const months = [];
  for (const month of ["2026-11", "2026-12", "2027-01"]) countReader(months, month, "/", { kind: "staying" });
  const back = (count) => describeMonth(months, monthAt(Date.UTC(2027, 0, 31), count)).reads;
  expect([back(0), back(1), back(2)]).toEqual([1, 1, 0]);
});
