import { expect, test } from "vitest";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { appendLine, changeFile, listNames } from "./files.ts";
import { replaceFile } from "./replace.ts";
import { SharedCard } from "./shared-volume.ts";

function share(files = { "/a/File": "old" }) {
  const real = new MemoryVolume(files);
  return { real, card: new SharedCard(real) };
}

function readAll(file) {
  const bytes = Buffer.alloc(file.size);
  file.read(bytes, 0);
  return bytes.toString();
}

test("a removed file lasts, unseen, until its last reader is done", () => {
  const { real, card } = share();
  const [first, second] = [card.openRead("/a/File"), card.openRead("/A/file")];
  replaceFile(card, "/a/FILE", "newer");
  expect([...listNames(card, "/")]).toEqual(["a"]);
  first.close();
  expect([readAll(second), real.text("/a/file")]).toEqual(["old", "newer"]);
  second.close();
  expect([[...listNames(real, "/")], real.filePaths(), real.openHandles]).toEqual([["a"], ["/a/FILE"], 0]);
});

test("what a power cut left is cleared at the next boot", () => {
  const { real, card } = share();
  card.openRead("/a/File");
  card.remove("/a/File");
  const next = real.clone();
  expect(next.filePaths()).toHaveLength(1);
  new SharedCard(next);
  expect([...listNames(next, "/")]).toEqual(["a"]);
});

test("on a full card the file goes at once, and its reader is cut off", () => {
  const { real, card } = share();
  const file = card.openRead("/a/File");
  real.full = true;
  card.remove("/a/File");
  expect([real.filePaths(), real.openHandles]).toEqual([[], 0]);
  expect(() => readAll(file)).toThrow(expect.objectContaining({ fault: "not-found" }));
});

test("open files follow their folder when it is renamed", () => {
  const { real, card } = share({ "/a/File": "old\n", "/ab/File": "other\n" });
  const files = [card.openRead("/a/File"), card.openRead("/ab/File")];
  card.rename("/A", "/b");
  appendLine(card, "/b/File", "more");
  appendLine(card, "/ab/File", "more");
  expect([files.map(readAll), real.text("/b/File")]).toEqual([["old\n", "other\n"], "old\nmore\n"]);
});

test("a reader of a file that is shortened is cut off", () => {
  const { card } = share();
  const file = card.openRead("/a/File");
  changeFile(card, "/a/File", (writer) => {
    writer.truncate(1);
    writer.write(Buffer.from("ther"), 1);
  });
  expect(() => readAll(file)).toThrow(expect.objectContaining({ fault: "io" }));
});

test("a writer is never really open beside another, or while its file moves", () => {
  const { real, card } = share();
  const [first, second] = [card.openWrite("/a/File"), card.openWrite("/a/file")];
  first.write(Buffer.from("n"), 0);
  second.write(Buffer.from("e"), 1);
  expect(real.openHandles).toBe(1);
  card.rename("/a/File", "/moved");
  expect(real.openHandles).toBe(0);
  first.write(Buffer.from("w"), 2);
  expect([real.filePaths(), real.text("/moved")]).toEqual([["/moved"], "new"]);
});

test("a folder that is removed ends its listing", () => {
  const { card } = share();
  const listing = card.openDirectory("/a");
  card.remove("/a/File");
  card.remove("/a");
  expect(listing.next()).toBeUndefined();
});

test("no file opens again on a card that was mounted since", () => {
  const { card } = share();
  const writer = card.openWrite("/a/File");
  card.openRead("/a/File").close();
  card.mount({});
  expect(() => writer.write(Buffer.from("x"), 0)).toThrow(expect.objectContaining({ fault: "absent" }));
  expect(() => writer.close()).toThrow(expect.objectContaining({ fault: "absent" }));
});
