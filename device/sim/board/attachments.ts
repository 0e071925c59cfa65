import { readFileSync } from "node:fs";
import { locate } from "../../host/card/folder-paths.ts";
import { listDeclarations } from "../../src/firmware.ts";
import type { I2cPart } from "../parts/part.ts";
import type { Boot } from "./boot.ts";
import { isPowered } from "./conditions.ts";
import type { Hardware } from "./hardware.ts";
import type { Attachment } from "./reports.ts";
import { type Declaration, type Fitted, type Place, pinsOf, WIRING } from "./wiring.ts";

const TICK_MS = 20;

interface Wired extends Place {
  declaration: Declaration;
  fitted: Fitted;
}

/** A part keeps its state for as long as this stays the same. */
function identityOf({ id, kind, address, probes }: Declaration): string {
  return JSON.stringify([id, kind, address, probes]);
}

/** The parts on the pins and the bus, wired as the card's `things.json` says, since that is how an owner would. */
export class Attachments {
  readonly #hardware: Hardware;
  #file: Buffer = Buffer.alloc(0);
  #wired: readonly Wired[] = [];
  #runningFor: Boot | undefined;

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  /** The firmware is about to open a pin or an address, which may be for a thing that is new. */
  prepare(boot: Boot): void {
    this.#rewire();
    if (this.#runningFor === boot || !this.#wired.some(({ fitted }) => fitted.run)) return;
    this.#runningFor = boot;
    this.#run(boot, performance.now());
  }

  list(): Attachment[] {
    this.#rewire();
    return this.#wired.map(({ declaration, fitted }) => {
      const { id, kind, name = id, invert } = declaration;
      const { plug, dials } = WIRING[kind] ?? {};
      return {
        id,
        kind,
        name,
        pins: pinsOf(declaration),
        isInverted: invert === true,
        plug,
        dials,
        ...fitted.report?.(),
      };
    });
  }

  /** Those that have power. */
  i2cParts(): I2cPart[] {
    return this.#wired.filter(hasPower).flatMap(({ fitted }) => fitted.i2c ?? []);
  }

  /** Makes the parts that have no power forget. */
  drain(): void {
    for (const { fitted } of this.#wired.filter((wired) => !hasPower(wired))) {
      for (const part of [fitted.i2c, ...(fitted.probes ?? [])]) part?.powerCycle();
    }
  }

  #rewire(): void {
    const { cardFolder, pins } = this.#hardware;
    const place = locate(cardFolder, "/things.json", true);
    const file = place?.stats?.isFile() ? readFileSync(place.hostPath) : Buffer.alloc(0);
    if (file.equals(this.#file)) return;
    this.#file = file;
    this.#wired = listDeclarations(file)
      .filter(({ kind }) => kind !== "setting" && kind !== "sensor")
      .map((declaration) => this.#fit(declaration));
    for (const pin of pins.values()) pin.onRise = pin.probes = undefined;
    for (const wired of this.#wired) {
      const { onRise, probes } = wired.fitted;
      for (const [role, number] of Object.entries(pinsOf(wired.declaration))) {
        if (onRise) pins.at(number).onRise ??= () => onRise(role);
        if (probes) pins.at(number).probes ??= () => (hasPower(wired) ? probes : []);
      }
    }
  }

  #fit(declaration: Declaration): Wired {
    const kept = this.#wired.find((wired) => identityOf(wired.declaration) === identityOf(declaration));
    if (kept) return Object.assign(kept, { declaration });
    const { conditions, pins } = this.#hardware;
    const wired: Wired = { declaration, conditions, pins, fitted: {} };
    wired.fitted = WIRING[declaration.kind]?.fit(wired) ?? {};
    return wired;
  }

  /** Turns the fans and lets the meters speak, from `thenMs` on. */
  #run(boot: Boot, thenMs: number): void {
    boot.after(TICK_MS, () => {
      const nowMs = performance.now();
      for (const { fitted } of this.#wired.filter(hasPower)) fitted.run?.(thenMs, nowMs);
      this.#run(boot, nowMs);
    });
  }
}

function hasPower({ conditions, declaration }: Place): boolean {
  return isPowered(conditions, WIRING[declaration.kind]?.plug ?? "");
}
