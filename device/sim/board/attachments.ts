import { readFileSync } from "node:fs";
import { locate } from "../../host/card/folder-paths.ts";
import { listDeclarations } from "../../src/firmware.ts";
import { ShiftRegisters } from "../parts/shift-registers.ts";
import { TeleinfoMeter } from "../parts/teleinfo-meter.ts";
import type { Boot } from "./boot.ts";
import type { Hardware } from "./hardware.ts";
import type { Attachment } from "./reports.ts";

const TICK_MS = 20;
const FRAME_INTERVAL_MS = 1000;

type Declaration = ReturnType<typeof listDeclarations>[number];

/** Its pins by role. A single pin has the role `pin`. */
function pinsOf({ pin, pins }: Declaration): Record<string, number> {
  const given = Object.entries(typeof pins === "object" ? { ...pins } : { pin });
  return Object.fromEntries(given.filter((pair): pair is [string, number] => typeof pair[1] === "number"));
}

/** The parts on the pins, wired as the card's `things.json` says, since that is how an owner would solder them. */
export class Attachments {
  readonly #hardware: Hardware;
  readonly #registers = new Map<string, ShiftRegisters>();
  readonly #meter = new TeleinfoMeter();
  #file: Buffer = Buffer.alloc(0);
  #declarations: readonly Declaration[] = [];
  #runningFor: Boot | undefined;

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  /** The firmware is about to open a pin, which may be for a thing that is new. */
  prepare(boot: Boot): void {
    this.#rewire();
    if (this.#runningFor === boot || !this.#declarations.some(({ kind }) => /^(pulse|teleinfo)$/.test(kind)))
      return;
    this.#runningFor = boot;
    this.#run(boot, performance.now(), 0);
  }

  list(): Attachment[] {
    this.#rewire();
    return this.#declarations
      .filter(({ kind }) => kind !== "setting")
      .map((declaration) => {
        const { id, kind, name = id, invert } = declaration;
        const extras = {
          relays: kind === "relays" ? this.#closedRelays(declaration) : undefined,
          ledMilliamps: kind === "as7341" ? this.#hardware.bus.parts.as7341.ledMilliamps : undefined,
        };
        return { id, kind, name, pins: pinsOf(declaration), isInverted: invert === true, ...extras };
      });
  }

  #closedRelays(declaration: Declaration): number[] {
    const { pins, conditions } = this.#hardware;
    const { enable } = pinsOf(declaration);
    // The pull-up on /OE holds the outputs off until the chip drives it.
    if (!conditions.power || (enable !== undefined && pins.get(enable)?.driven !== 0)) return [];
    const bits = this.#registers.get(declaration.id)?.bits ?? 0;
    const numbers = Array.from(
      { length: Math.min(16, Number(declaration.count ?? 16)) },
      (_, bit) => bit + 1,
    );
    return numbers.filter((number) => Boolean((bits >> (number - 1)) & 1) !== (declaration.invert === true));
  }

  #rewire(): void {
    const { cardFolder, pins } = this.#hardware;
    const place = locate(cardFolder, "/things.json", true);
    const file = place?.stats?.isFile() ? readFileSync(place.hostPath) : Buffer.alloc(0);
    if (file.equals(this.#file)) return;
    this.#file = file;
    this.#declarations = listDeclarations(file);
    for (const pin of pins.values()) pin.onRise = undefined;
    for (const declaration of this.#declarations) {
      const { data, clock, latch } = pinsOf(declaration);
      if (data === undefined || clock === undefined || latch === undefined) continue;
      const registers = this.#registers.get(declaration.id) ?? new ShiftRegisters();
      this.#registers.set(declaration.id, registers);
      pins.at(clock).onRise = () => registers.clock(pins.at(data).level);
      pins.at(latch).onRise = () => registers.latch();
    }
  }

  /** Turns the fans and lets the meters speak, from `thenMs` on. */
  #run(boot: Boot, thenMs: number, revolutions: number): void {
    boot.after(TICK_MS, () => {
      const { conditions, pins } = this.#hardware;
      const nowMs = performance.now();
      const turned = revolutions + (conditions.fanRpm * (nowMs - thenMs)) / 60_000;
      const isFrameDue = Math.floor(nowMs / FRAME_INTERVAL_MS) > Math.floor(thenMs / FRAME_INTERVAL_MS);
      for (const { kind, pin: number, mode, per_revolution = 2 } of this.#declarations) {
        const pin = pins.get(Number(number));
        const pulsesAt = (turns: number): number => Math.floor(turns * Number(per_revolution));
        if (pin?.mode === "pulse" && kind === "pulse") pin.rises += pulsesAt(turned) - pulsesAt(revolutions);
        if (kind !== "teleinfo" || !isFrameDue || conditions.unplugged.includes("meter")) continue;
        const meterMode = mode === "standard" ? mode : "historic";
        pin?.onSerial?.(this.#meter.nextFrame(meterMode, conditions.meterVa, FRAME_INTERVAL_MS));
      }
      this.#run(boot, nowMs, turned);
    });
  }
}
