import { expect, test } from "vitest";
import { ArchiveVolume } from "../board/archive.ts";
import { pack } from "./pack.ts";

const { bytes, entries } = pack(
  new Map([
    ["/www/index.html", Buffer.from("home page")],
    ["/config.txt", Buffer.from("wifi_ssid=x")],
    ["/www/assets/a.js", Buffer.from("a")],
    ["/www/assets/b.js", Buffer.alloc(0)],
  ]),
);
const volume = new ArchiveVolume(bytes, entries, 7);

test("a read stops at the end of its own file", () => {
  const into = Buffer.alloc(20);
  const file = volume.openRead("/config.txt");
  expect(into.toString("utf8", 0, file.read(into, 5))).toBe("ssid=x");
  expect(file.read(into, 12)).toBe(0);
  expect(() => volume.openRead("/www")).toThrow(expect.objectContaining({ fault: "not-found" }));
});

test("folders follow from the files' paths", () => {
  expect(volume.stat("/www/index.html")).toEqual({ size: 9, isDirectory: false, modified: 7 });
  expect(volume.stat("/www/assets")?.isDirectory).toBe(true);
  expect(volume.stat("/www/asset")).toBeUndefined();
  const folder = volume.openDirectory("/www");
  expect([folder.next(), folder.next(), folder.next()].sort()).toEqual(["assets", "index.html", undefined]);
});

test("every file is found, whatever its neighbours", () => {
  const paths = ["/a", "/a.gz", "/a-b/c", "/a0", "/b/c", "/b.html", "/B", "/é", "/z/z/z"];
  const packed = pack(new Map(paths.map((path, size) => [path, Buffer.alloc(size)])));
  const archive = new ArchiveVolume(packed.bytes, packed.entries, 7);
  expect(paths.map((path) => archive.stat(path)?.size)).toEqual([...paths.keys()]);
  const isFolder = (path) => archive.stat(path)?.isDirectory;
  expect(["/", "/a-b", "/b", "/z/z"].every(isFolder)).toBe(true);
  expect(["/a/", "/A", "/ü"].filter((path) => archive.stat(path))).toEqual([]);
});
