import * as fc from "fast-check";
import { expect, test } from "vitest";
import { HttpError } from "../../../common/errors.ts";
import { HeadParser } from "./head-parser.ts";

function parse(content, pieceBytes = 256) {
  const bytes = Buffer.from(content);
  const parser = new HeadParser();
  let used = 0;
  for (let start = 0; start < bytes.length && !parser.isComplete; start += pieceBytes) {
    used += parser.feed(bytes.subarray(start, start + pieceBytes));
  }
  return { parser, used };
}

function statusOf(content) {
  try {
    parse(content).parser.bodyLength();
  } catch (error) {
    return error.status;
  }
}

test("a head reads the same however it is cut into pieces", async () => {
  const value = fc.stringMatching(/^[!-~]([ -~]{0,80}[!-~])?$/);
  const target = fc.stringMatching(/^\/[!-~]{0,200}$/);
  const newline = fc.constantFrom("\r\n", "\n");
  await fc.assert(
    fc.property(
      target,
      value,
      value,
      newline,
      fc.integer({ min: 1, max: 99 }),
      (url, range, other, end, size) => {
        const head = [
          `POST ${url} HTTP/1.1`,
          "HOST: chip",
          `X-Other: ${other}`,
          `Range:  ${range} `,
          "",
          "",
        ].join(end);
        const { parser, used } = parse(`${head}body`, size);
        expect([parser.method, parser.target, parser.isComplete, used]).toEqual([
          "POST",
          url,
          true,
          head.length,
        ]);
        expect(["host", "range", "x-other"].map((name) => parser.header(name))).toEqual([
          "chip",
          range,
          undefined,
        ]);
      },
    ),
  );
});

test("a head with any bytes changed ends in a result or a refusal", async () => {
  const good = Buffer.from("POST /a?b HTTP/1.1\r\nHost: chip\r\nContent-Length: 12\r\nOrigin: x\r\n\r\n");
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 4 }), (edits) => {
      const bytes = Buffer.from(good);
      for (const [index, byte] of edits) bytes[index] = byte;
      let length;
      try {
        length = parse(bytes, 7).parser.bodyLength();
      } catch (error) {
        expect(error).toBeInstanceOf(HttpError);
        return;
      }
      expect(Number.isSafeInteger(length) && length >= 0).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test("a long cookie that the browser keeps for another device does no harm", () => {
  expect(
    parse(`GET / HTTP/1.1\r\nCookie: ${"c".repeat(8000)}\r\nHost: chip\r\n\r\n`).parser.header("host"),
  ).toBe("chip");
});

const START = "GET / HTTP/1.1\r\nHost: chip\r\n";

test.each([
  ["a line that never ends", `GET /${"a".repeat(5000)}`, 414],
  ["a header that never ends", `${START}X: ${"a".repeat(20_000)}`, 431],
  ["a long header that matters", `${START}Authorization: ${"a".repeat(2000)}\r\n\r\n`, 431],
  ["too many headers", START + "X: y\r\n".repeat(101), 431],
  ["endless blank lines", "\r\n".repeat(10_000), 431],
  ["no Host", "GET / HTTP/1.1\r\n\r\n", 400],
  ["two lengths", `${START}Content-Length: 1\r\nContent-Length: 2\r\n\r\n`, 400],
  ["a negative length", `${START}Content-Length: -1\r\n\r\n`, 400],
  ["a space before the colon", `${START}Content-Length : 1\r\n\r\n`, 400],
  ["a chunked body", `${START}Transfer-Encoding: chunked\r\n\r\n`, 411],
  ["HTTP/2", "PRI * HTTP/2.0\r\n\r\n", 505],
])("%s is refused", (_name, content, status) => {
  expect(statusOf(content)).toBe(status);
});
