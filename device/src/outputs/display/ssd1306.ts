import type { I2cPort } from "../../base/i2c/i2c-port.ts";
import { drawRow } from "./layout.ts";

const ADDRESSES = Object.freeze([0x3c, 0x3d]);
const WIDTH = 128;
const HEIGHT = 64;
const COMMANDS = 0x00;
const DATA = 0x40;

// biome-ignore format: a command a line
const SET_UP = Object.freeze([
  COMMANDS,
  0xd5, 0x80, // clock: the default
  0xa8, HEIGHT - 1, // rows to scan
  0xd3, 0x00, // no vertical offset
  0x8d, 0x14, // charge pump on
  0xa1, 0xc8, // both scans reversed, which is upright on the usual glass
  0xda, 0x12, // alternating row pins
  0x81, 0x5f, // modest contrast, for a longer life
  0xd9, 0xf1, // pre-charge that suits the charge pump
  0x2e, 0xa4, 0xa6, // no scrolling; show the RAM; not inverted
]);

/** Finds the display and sets it up. That does not disturb a picture, and does not light a dark display. */
export function setUpOled(port: I2cPort, isFound: boolean): boolean {
  return isFound ? port.write(SET_UP) : ADDRESSES.some((address) => port.select(address).write(SET_UP));
}

/** Sends one row of eight pixels' height, moved `right` pixels. */
export function writeOledRow(port: I2cPort, index: number, row: string, right: number): boolean {
  const transfer = new Uint8Array(1 + WIDTH);
  transfer[0] = DATA;
  drawRow(row, transfer, 1 + right);
  // Column 0, then 0x20 0x02, which an SSD1306 takes for "page addressing". An SH1106, often sold as one, has no
  // command 0x20 and takes 0x02 for "column 2", where its glass begins. So neither has to be told from the other.
  return port.write([COMMANDS, 0xb0 | index, 0x00, 0x10, 0x20, 0x02]) && port.write(transfer);
}

/** Lights the display, with the picture moved `down` pixels. */
export function showOled(port: I2cPort, down: number): boolean {
  return port.write([COMMANDS, 0x40 | ((HEIGHT - down) % HEIGHT), 0xaf]);
}
