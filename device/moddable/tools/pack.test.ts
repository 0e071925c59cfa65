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
