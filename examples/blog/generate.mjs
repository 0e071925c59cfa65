// Stands in for your own pictures and compiled code, so that the example holds no binary file.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";

const TILE_COUNT = 80;
const SIDE = 192;
const GLAZES = ["1d4e6b", "b5482a", "3d6b4f", "c9952c", "5b4372"];
const CLAY = "f4ecdc";

/** `(func (export "multiply") (param i32 i32) (result i32) local.get 0 local.get 1 i32.mul)`, a section a line. */
const WASM = [
  "0061736d01000000",
  "01070160027f7f017f",
  "03020100",
  "070c01086d756c7469706c790000",
  "0a09010700200020016c0b",
];

function uint32(number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(number);
  return bytes;
}

function pngChunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

/** A PNG of two colours, in the pattern that sand makes on a ringing plate. */
function drawTile(index) {
  const [m, n] = [1 + (index % 8), 2 + (index % 8) + Math.floor(index / 8)];
  const wave = (count, at) => Math.cos((count * Math.PI * (2 * at - SIDE)) / SIDE / 2);
  const rows = Buffer.alloc(SIDE * (SIDE + 1));
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) {
      rows[y * (SIDE + 1) + x + 1] = Number(wave(m, x) * wave(n, y) + wave(n, x) * wave(m, y) > 0.2);
    }
  }
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    pngChunk("IHDR", Buffer.concat([uint32(SIDE), uint32(SIDE), Buffer.from([8, 3, 0, 0, 0])])),
    pngChunk("PLTE", Buffer.from(CLAY + GLAZES[index % GLAZES.length], "hex")),
    pngChunk("IDAT", deflateSync(rows)),
    pngChunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Fills `folder`, and gives the names of the tiles. */
export function generate(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "multiply.wasm"), Buffer.from(WASM.join(""), "hex"));
  return Array.from({ length: TILE_COUNT }, (_, index) => {
    const name = `tile-${index + 1}.png`;
    writeFileSync(join(folder, name), drawTile(index));
    return name;
  });
}
