const MEGABYTE = 1024 * 1024;

/** The keys of `config.txt` that name a pin. */
export type PinKey =
  "i2c_sda" | "i2c_scl" | "sd_cs" | "sd_mosi" | "sd_miso" | "sd_sck" | "status_led" | "notify_led";

/** A kind of board that the firmware is built for. */
export interface BoardSpec {
  /** As `--board` takes it. */
  readonly name: string;
  /** As Espressif's tools spell it. */
  readonly chipFamily: "ESP32" | "ESP32-S3";
  /** What the header of an image for this chip says. */
  readonly imageChipId: number;
  readonly flashBytes: number;
  /** Each of the two firmware slots, around which all is storage. An update cannot change it, so nothing may. */
  readonly slotBytes: number;
  /** The PSRAM that the image looks for. It runs without, too. */
  readonly psram?: "quad" | "octal";
  /** A letter of `PIN` for each GPIO, from 0. */
  readonly pinUses: string;
  /** High at a reset, this pin selects the wrong voltage for the flash. */
  readonly flashVoltagePin: number;
  readonly defaultPins: Readonly<Record<PinKey, number>>;
}

export const PIN = Object.freeze({
  digital: "d",
  analog: "a",
  /** Digital, as Wi-Fi takes its converter. */
  onAdc2: "w",
  /** Analog too, and without pull resistors. */
  inputOnly: "i",
  console: "c",
  flash: "f",
  psram: "p",
  absent: "-",
});

export const ESP32: BoardSpec = Object.freeze({
  name: "esp32",
  chipFamily: "ESP32",
  imageChipId: 0,
  flashBytes: 4 * MEGABYTE,
  slotBytes: 0x1e_8000,
  //        0         10        20        30
  pinUses: "wcwcwdffffffwwwwdddd-ddd-www----aaiiiiii",
  flashVoltagePin: 12,
  defaultPins: Object.freeze({
    i2c_sda: 21,
    i2c_scl: 22,
    sd_cs: 5,
    sd_mosi: 23,
    sd_miso: 19,
    sd_sck: 18,
    status_led: 33,
    notify_led: 32,
  }),
});

const S3_8MB: BoardSpec = Object.freeze({
  name: "esp32-s3-8mb",
  chipFamily: "ESP32-S3",
  imageChipId: 9,
  flashBytes: 8 * MEGABYTE,
  slotBytes: 0x24_0000,
  psram: "octal",
  //        0         10        20        30        40
  pinUses: "daaaaaaaaaawwwwwwwwccd----fffffffpppppdddddccdddd",
  flashVoltagePin: 45,
  defaultPins: Object.freeze({
    i2c_sda: 8,
    i2c_scl: 9,
    sd_cs: 10,
    sd_mosi: 11,
    sd_miso: 13,
    sd_sck: 12,
    status_led: 17,
    notify_led: 18,
  }),
});

export const BOARDS: readonly BoardSpec[] = Object.freeze([
  ESP32,
  S3_8MB,
  Object.freeze({ ...S3_8MB, name: "esp32-s3-16mb", flashBytes: 16 * MEGABYTE }),
]);

export const BOARD_NAMES = BOARDS.map(({ name }) => name).join(", ");

export function findBoard(name: string | undefined): BoardSpec | undefined {
  return BOARDS.find((board) => board.name === name?.toLowerCase());
}
