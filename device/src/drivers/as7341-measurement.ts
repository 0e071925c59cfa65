import { type I2cDevice, TICK_MS } from "../api.ts";
import { fullScale, GAINS, integrationSteps, MIN_LED_MA, type SpectralOptions } from "./as7341-options.ts";

const Register = Object.freeze({
  smux: 0x00,
  config: 0x70,
  led: 0x74,
  enable: 0x80,
  atime: 0x81,
  id: 0x92,
  astatus: 0x94,
  status2: 0xa3,
  cfg0: 0xa9,
  cfg1: 0xaa,
  cfg6: 0xaf,
  astep: 0xca,
});
const Bit = Object.freeze({
  powerOn: 0x01,
  spectralEnable: 0x02,
  smuxEnable: 0x10,
  smuxWrite: 0x10,
  lowBank: 0x10,
  ledSelect: 0x08,
  ledActive: 0x80,
  dataValid: 0x40,
  saturated: 0x80,
});
const PART_ID = 0b001001;
const STEP_MS = 0.00278;
const SPARE_TICKS = 1000 / TICK_MS;

/** Route F1 to F4, or F5 to F8, then clear and NIR, to the six converters. */
const SMUX_LOW = Object.freeze([
  0x30, 1, 0, 0, 0, 0x42, 0, 0, 0x50, 0, 0, 0, 0x20, 4, 0, 0x30, 1, 0x50, 0, 6,
]);
const SMUX_HIGH = Object.freeze([
  0, 0, 0, 0x40, 2, 0, 0x10, 3, 0x50, 0x10, 3, 0, 0, 0, 0x24, 0, 0, 0x50, 0, 6,
]);

export interface Spectrum {
  /** F1 to F8, clear, NIR. */
  readonly counts: readonly number[];
  readonly isSaturated: boolean;
  readonly options: SpectralOptions;
}

/** The sensor is absent, or does not do as it is told. */
export class SensorSilent extends Error {}

function write(device: I2cDevice, register: number, values: number | readonly number[]): void {
  if (!device.write(Uint8Array.from([register].concat(values)))) throw new SensorSilent();
}

function read(device: I2cDevice, register: number, count = 1): DataView {
  const bytes = new Uint8Array(count);
  write(device, register, []);
  if (!device.read(bytes)) throw new SensorSilent();
  return new DataView(bytes.buffer);
}

function setLed(device: I2cDevice, milliamps: number): void {
  write(device, Register.cfg0, Bit.lowBank);
  write(device, Register.config, Bit.ledSelect);
  write(device, Register.led, milliamps && Bit.ledActive | ((milliamps - MIN_LED_MA) / 2));
  write(device, Register.cfg0, 0);
}

/** Puts the LED out and the sensor to sleep, if it is there. */
export function rest(device: I2cDevice): void {
  try {
    setLed(device, 0);
    write(device, Register.enable, 0);
  } catch (error) {
    if (!(error instanceof SensorSilent)) throw error;
  }
}

/** One reading in two passes. Step it once a tick: it yields wherever the sensor needs time. */
export function* measure(device: I2cDevice, options: SpectralOptions): Generator<void, Spectrum> {
  if (read(device, Register.id).getUint8(0) >> 2 !== PART_ID) throw new SensorSilent();
  write(device, Register.enable, Bit.powerOn);
  yield;
  write(device, Register.atime, options.atime);
  write(device, Register.astep, [options.astep & 255, options.astep >> 8]);
  write(device, Register.cfg1, GAINS.indexOf(options.gain));
  setLed(device, options.led_ma);
  const counts: number[] = [];
  let isSaturated = false;
  for (const routing of [SMUX_LOW, SMUX_HIGH]) {
    let ticksLeft = (1.1 * integrationSteps(options) * STEP_MS) / TICK_MS + SPARE_TICKS;
    write(device, Register.enable, Bit.powerOn);
    write(device, Register.cfg6, Bit.smuxWrite);
    write(device, Register.smux, routing);
    write(device, Register.enable, Bit.powerOn | Bit.smuxEnable);
    for (; read(device, Register.enable).getUint8(0) & Bit.smuxEnable; yield) {
      if (--ticksLeft < 0) throw new SensorSilent();
    }
    write(device, Register.enable, Bit.powerOn | Bit.spectralEnable);
    do {
      yield;
      if (--ticksLeft < 0) throw new SensorSilent();
    } while (!(read(device, Register.status2).getUint8(0) & Bit.dataValid));
    // Reading ASTATUS latches the six channels that follow it.
    const data = read(device, Register.astatus, 13);
    isSaturated ||= (data.getUint8(0) & Bit.saturated) !== 0;
    const channels = routing === SMUX_LOW ? 4 : 6;
    for (let channel = 0; channel < channels; channel++) counts.push(data.getUint16(1 + 2 * channel, true));
  }
  return { counts, options, isSaturated: isSaturated || counts.some((count) => count >= fullScale(options)) };
}
