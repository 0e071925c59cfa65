import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readUpload } from "./multipart.ts";
import { multipart } from "./testing/owner.ts";

async function read({ headers, body }, pieceBytes = 100) {
  const heard = { fields: {}, pieces: [] };
  const request = {
    header: (name) => headers[name],
    async readBody(sink) {
      const bytes = Buffer.from(body);
      for (let at = 0; at < bytes.length; at += pieceBytes) {
        const piece = Uint8Array.from(bytes.subarray(at, at + pieceBytes));
        sink(piece);
        piece.fill(0);
      }
    },
  };
  await readUpload(request, {
    onField: (name, value) => Object.assign(heard.fields, { [name]: value }),
    onFile: (name) => Object.assign(heard, { name }),
    onData: (piece) => heard.pieces.push(Buffer.from(piece)),
  });
  return { name: heard.name, fields: heard.fields, content: Buffer.concat(heard.pieces).toString() };
}

const headers = { "content-type": 'multipart/form-data; boundary="edge"' };
const FILE_HEAD = '--edge\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n';

test("content that nearly is the boundary survives, however it is cut into pieces", async () => {
  const nearMisses = fc.array(fc.constantFrom("\r", "\n", "-", "\r\n--edg", "\r\n--", "x", "--edge!"));
  await fc.assert(
    fc.property(nearMisses, fc.integer({ min: 1, max: 90 }), async (parts, pieceBytes) => {
      const content = parts.join("");
      fc.pre(!`\r\n${content}`.includes("\r\n--edge"));
      const body = `${FILE_HEAD}${content}\r\n--edge--\r\n`;
      expect((await read({ headers, body }, pieceBytes)).content).toBe(content);
    }),
  );
});

test.each([1, 7, 4096])("reads a form with fields on both sides in pieces of %i", async (pieceBytes) => {
  const form = await multipart(["path", "/www/é"], ["file", "hello", "Grüße; 1.txt"], ["overwrite", "1"]);
  expect(await read(form, pieceBytes)).toEqual({
    name: "Grüße; 1.txt",
    fields: { path: "/www/é", overwrite: "1" },
    content: "hello",
  });
});

test("takes any other body as the file", async () => {
  expect(await read({ headers: {}, body: "--raw" })).toEqual({
    name: undefined,
    fields: {},
    content: "--raw",
  });
});

test("refuses a form that is cut short, too wordy, or has no file or two", async () => {
  await expect(read({ headers, body: `${FILE_HEAD}half` })).rejects.toThrow("ends before");
  await expect(read({ headers, body: `${FILE_HEAD}all\r\n--edge` })).rejects.toThrow("ends before");
  await expect(read({ headers: { "content-type": "multipart/form-data" }, body: "" })).rejects.toThrow(
    "boundary",
  );
  await expect(read(await multipart(["path", "x".repeat(513)]))).rejects.toThrow("too long");
  await expect(read(await multipart(...Array(30).fill(["a", "b"])))).rejects.toThrow("too many");
  await expect(read(await multipart(["path", "/"]))).rejects.toThrow("no file");
  await expect(read(await multipart(["f", "1", "a"], ["f", "2", "b"]))).rejects.toThrow("one file");
});
