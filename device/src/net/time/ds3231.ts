import type { I2cPort } from "../../base/i2c/i2c-port.ts";

const ADDRESS = 0x68;
const Register = Object.freeze({ time: 0x00, control: 0x0e, status: 0x0f });
const OSCILLATOR_STOPPED = 0x80;
/** The power-on value, with which the oscillator keeps running on the battery. */
const DEFAULT_CONTROL = 0x1c;
const TWELVE_HOUR = 0x40;
const AFTERNOON = 0x20;

function toBcd(value: number): number {
  return Math.floor(value / 10) * 16 + (value % 10);
}

function fromBcd(byte: number): number {
  return (byte & 15) > 9 ? Number.NaN : (byte >> 4) * 10 + (byte & 15);
}

/** The battery-backed clock's time, or undefined if it is absent, has stopped since it was set, or is garbled. */
export function readRtc(port: I2cPort): number | undefined {
  const status = port.select(ADDRESS).readByte(Register.status);
  const data = status === undefined || status & OSCILLATOR_STOPPED ? undefined : port.read(Register.time, 7);
  if (!data) return undefined;
  const hours = data.getUint8(2);
  const hour =
    hours & TWELVE_HOUR ? (fromBcd(hours & 0x1f) % 12) + (hours & AFTERNOON ? 12 : 0) : fromBcd(hours);
  const [second = 0, minute = 0, , , day = 0, , year = 0] = Array.from(new Uint8Array(data.buffer), fromBcd);
  const month = fromBcd(data.getUint8(5) & 0x1f) - 1;
  const date = new Date(Date.UTC(2000 + year, month, day, hour, minute, second));
  const isReal = second < 60 && minute < 60 && hour < 24 && year < 100 && date.getUTCMonth() === month;
  return isReal ? date.getTime() : undefined;
}

/** Sets it to UTC, if it is there, and then marks its time as good. */
export function writeRtc(port: I2cPort, unixMs: number): void {
  const date = new Date(Math.round(unixMs / 1000) * 1000);
  const time = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours(), date.getUTCDay() + 1];
  const calendar = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear() % 100];
  if (port.select(ADDRESS).write([Register.time, ...time.map(toBcd), ...calendar.map(toBcd)])) {
    port.write([Register.control, DEFAULT_CONTROL, 0]);
  }
}
