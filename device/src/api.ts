// `chipsite/app`: all that an owner's app or a driver of ours may import.
// A kind is a class that extends `Thing`, or `Sensor` if it measures.

export {
  AIR_PRESSURE,
  CELSIUS,
  type Channel,
  type Channels,
  CO2,
  channel,
  clampPercent,
  FLAG,
  isInRange,
  LUX,
  NUMBER,
  RELATIVE_HUMIDITY,
  RPM,
  VOC,
  within,
} from "../common/channels.ts";
export { pinProblem } from "../common/config/pins.ts";
export { HttpError } from "../common/errors.ts";
export { formatLevel } from "../common/thing-words.ts";
export { type Html, html, raw } from "./api/html.ts";
export type { Context, Handler, SiteRequest, SiteRoutes } from "./api/routes.ts";
export type {
  App,
  FetchOptions,
  FetchResponse,
  SensorOptions,
  Site,
  SiteThing,
  Store,
  Task,
} from "./api/site.ts";
export { I2cPort } from "./base/i2c/i2c-port.ts";
export { commandParts, endsInChecksum, findParts, romOf } from "./base/one-wire.ts";
export { removeIfPresent } from "./base/storage/files.ts";
export { readReplacedJson, replaceFile } from "./base/storage/replace.ts";
export type {
  Closable,
  I2cDevice,
  Input,
  OneWire,
  Output,
  PixelStrip,
  SerialInput,
  SerialPort,
  Strobe,
} from "./board.ts";
export { STROBE_WRAP_MS, StorageError } from "./board.ts";
export { addressesToSearch, type Entry } from "./things/file/entry.ts";
export { defineKinds, type Kind, type Kinds } from "./things/file/kind.ts";
export { I2cSensor } from "./things/i2c-sensor.ts";
export { type Measurement, type Sample, Sensor } from "./things/sensor.ts";
export type { Declaration, Part, ThingHost, Value, Writer } from "./things/thing.ts";
export { Thing, TICK_MS } from "./things/thing.ts";
export { badValue, isBetween, isWhole, switched } from "./things/values.ts";
export { writeTo } from "./things/write.ts";
