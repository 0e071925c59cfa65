import type { Check } from "../../../../common/admin-api.ts";
import { UPLOADS_FOLDER } from "../../../../common/card-paths.ts";
import { describeError } from "../../../../common/errors.ts";
import { RAW_RULES_CURE, RAW_RULES_PATHS } from "../../../../common/site-rules.ts";
import { checkCardFormat } from "../../../base/card-format/version.ts";
import type { Core } from "../../../base/core.ts";
import { randomBytes } from "../../../base/crypto.ts";
import { changeFile, readSmallFile, removeIfPresent } from "../../../base/storage/files.ts";
import { StorageError, type Volume } from "../../../board.ts";
import { CRITICAL_HEAP_BYTES, LOW_HEAP_BYTES } from "../../../heap-budget.ts";
import { addressesToSearch } from "../../../things/file/entry.ts";
import type { Kind } from "../../../things/file/kind.ts";
import { readingOf } from "../../../things/reading.ts";
import type { Registry } from "../../../things/registry.ts";
import { Sensor } from "../../../things/sensor.ts";
import type { Thing } from "../../../things/thing.ts";
import { formatAddress } from "./i2c-scan.ts";

const PROBE_PATH = `${UPLOADS_FOLDER}/self-test.tmp`;
const PROBE_BYTES = 512;
const LOW_SPACE_SHARE = 0.02;
const ROOM_FOR_A_SITE_BYTES = 1_048_576;
const WEAK_RSSI = -80;
/** More answers than any real bus has mean that SDA is held low. */
const MAX_PLAUSIBLE_PARTS = 32;

function pass(name: string, detail: string): Check {
  return { name, status: "pass", detail, cure: "" };
}

function warn(name: string, detail: string, cure: string): Check {
  return { name, status: "warn", detail, cure };
}

function fail(name: string, detail: string, cure: string): Check {
  return { name, status: "fail", detail, cure };
}

function keepsWhatIsWritten({ board }: Core, volume: Volume): boolean {
  const written = randomBytes(board.crypto, PROBE_BYTES);
  try {
    changeFile(volume, PROBE_PATH, (file) => file.write(written, 0));
    const read = readSmallFile(volume, PROBE_PATH, PROBE_BYTES);
    return written.every((byte, index) => byte === read?.[index]);
  } finally {
    removeIfPresent(volume, PROBE_PATH);
  }
}

export function checkCard(core: Core): Check {
  const { volume, onCard } = core.storage;
  const makeRoom = "Delete files that you no longer need.";
  const replace = "Back it up, then format it as FAT32 or replace it. Keep its wires short.";
  try {
    checkCardFormat(volume);
    if (!core.storage.available) throw new StorageError("absent", "/");
    if (!keepsWhatIsWritten(core, volume)) return fail("Card", "A file read back wrong.", replace);
    const raw = RAW_RULES_PATHS.find((path) => volume.stat(path));
    if (raw) return warn("Card", `${raw} has no effect.`, RAW_RULES_CURE);
    const { freeBytes, totalBytes } = volume.space();
    if (totalBytes < ROOM_FOR_A_SITE_BYTES && !onCard)
      return warn("Card", "None: the data is in the chip's flash.", "Put in a FAT32 card for more room.");
    const detail = `Wrote and read a file${onCard ? "" : " in the chip's flash"}. ${Math.floor(freeBytes / 1_048_576)} MiB free.`;
    return freeBytes < totalBytes * LOW_SPACE_SHARE ? warn("Card", detail, makeRoom) : pass("Card", detail);
  } catch (error) {
    if (!(error instanceof StorageError)) return fail("Card", describeError(error), "Update the firmware.");
    if (error.fault === "full") return fail("Card", "It is full.", makeRoom);
    if (error.fault !== "absent") return fail("Card", "It cannot be read or written.", replace);
    return fail("Card", "It does not answer.", "Push it in again, and check its wires against the sd_ pins.");
  }
}

function wiringCure({ config }: Core): string {
  return `Check 3.3 V, ground, SDA on pin ${config.i2c_sda} and SCL on pin ${config.i2c_scl}.`;
}

export function checkBus(core: Core, found: readonly number[]): Check {
  const name = "I2C bus";
  if (found.length === 0) return warn(name, "No part answers.", wiringCure(core));
  if (found.length <= MAX_PLAUSIBLE_PARTS)
    return pass(name, `Parts at ${found.map(formatAddress).join(", ")}.`);
  return fail(
    name,
    "Every address answers.",
    "SDA is held low: unplug the parts one by one to find the short.",
  );
}

/** A part that was never fitted is a warning. One that has answered since boot, and fails, is a failure. */
function checkSensor(core: Core, name: string, sensor: Thing): Check {
  const { value, channel } = readingOf(sensor, sensor.mainChannel ?? "");
  if (value !== null && !sensor.isDegraded)
    return pass(name, `${value.toFixed(channel.decimals)} ${channel.unit}`.trim().concat("."));
  const { addresses, hint } = sensor.constructor as Kind;
  const places =
    addresses && addressesToSearch(sensor.declaration, addresses).map(formatAddress).join(" or ");
  const wiring = places
    ? `${wiringCure(core)} Its address must be ${places}.`
    : "Check its wires against things.json.";
  const cure = hint ? `${wiring} ${hint}` : wiring;
  return sensor.isDegraded
    ? fail(name, "It gives no good readings.", cure)
    : warn(name, "No reading since boot.", cure);
}

/** The default sensors that are in use, and every declared one. */
export function checkSensors(core: Core, registry: Registry): Check[] {
  const defaults = registry.airSensors().filter((sensor) => registry.defaults.includes(sensor));
  const declared = registry.declared.filter((thing) => thing instanceof Sensor);
  return [
    ...defaults.map((sensor) => checkSensor(core, sensor.id.toUpperCase(), sensor)),
    ...declared.map((sensor) => checkSensor(core, sensor.id, sensor)),
  ];
}

export function checkOled(core: Core, isOk: boolean): Check {
  if (isOk) return pass("OLED", "It takes what is drawn.");
  return warn("OLED", "It does not answer.", `${wiringCure(core)} Its address must be 0x3c or 0x3d.`);
}

export function checkClock({ time }: Core, hasRtc: boolean): Check {
  if (time.isSet) return pass("Clock", `${time.stamp()}, ${hasRtc ? "with" : "without"} a DS3231.`);
  return fail(
    "Clock",
    "It is not set.",
    "Let UDP port 123 out of your network, or name your router in ntp_servers.",
  );
}

export function checkWifi({ board }: Core): Check {
  const rssi = board.wifi.status()?.rssi;
  if (rssi === undefined)
    return fail("Wi-Fi", "Not joined.", "Check wifi_ssid and wifi_pass. It must be 2.4 GHz.");
  if (rssi >= WEAK_RSSI) return pass("Wi-Fi", `${rssi} dBm.`);
  return warn("Wi-Fi", `Weak: ${rssi} dBm.`, "Move the chip nearer to the router, and away from metal.");
}

function linkCure(failure: string): string {
  if (/proof|prove|secret|key/i.test(failure)) {
    return "worker_key must equal the Worker's WORKER_SECRET, and device_key its HMAC_SECRET.";
  }
  if (/certificate|tls/i.test(failure))
    return "Check the clock, and that worker_url is the name on the certificate.";
  return "Check worker_url, that the Worker is deployed, and that this network reaches the internet.";
}

export function checkLink({ link }: Core): Check {
  if (link.isUp) return pass("Link", "The Worker is linked.");
  if (!link.isConfigured)
    return warn("Link", "None: the site is on the LAN only.", "Set worker_url and worker_key.");
  return fail("Link", `Down: ${link.lastFailure || "still connecting"}`, linkCure(link.lastFailure));
}

export function checkHeap({ board }: Core): Check {
  const { freeHeapBytes } = board.system.health();
  const detail = `${Math.floor(freeHeapBytes / 1024)} KiB free.`;
  if (freeHeapBytes >= LOW_HEAP_BYTES) return pass("Heap", detail);
  const cure =
    "Close other tabs on the chip's address, then restart it. If this comes back, use fewer things.";
  return (freeHeapBytes < CRITICAL_HEAP_BYTES ? fail : warn)("Heap", detail, cure);
}
