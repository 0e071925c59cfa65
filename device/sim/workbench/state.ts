import type { Chip } from "../board/chip.ts";
import type { Hardware } from "../board/hardware.ts";
import type { Pin } from "../board/pins.ts";
import type { State } from "./api.ts";

/** The pins that `config.txt` gave the LEDs at the last boot. */
export interface LedPins {
  readonly status: number | null;
  readonly notify: number | null;
}

export function readState(hardware: Hardware, chip: Chip, leds: LedPins): State {
  const { link, pins, slots, time } = hardware;
  const radio = chip.stack?.radio;
  const led = (pin: number | null): Pin | undefined => (pin === null ? undefined : pins.get(pin));
  const mapPins = <T>(read: (pin: Pin) => T): Record<string, T> =>
    Object.fromEntries([...pins].map(([number, pin]) => [number, read(pin)]));
  return {
    chipFamily: hardware.spec.chipFamily,
    link: { up: link.isUp, requests: link.requests, bytesUp: link.bytesUp, bytesDown: link.bytesDown },
    card: { ...hardware.cardTraffic },
    flash: { ...hardware.flashTraffic },
    leds: { status: Boolean(led(leds.status)?.driven), notify: Boolean(led(leds.notify)?.driven) },
    blinks: { status: led(leds.status)?.rises ?? 0, notify: led(leds.notify)?.rises ?? 0 },
    pins: mapPins((pin) => pin.level),
    pinModes: mapPins((pin) => pin.mode ?? null),
    things: hardware.attachments.list(),
    boots: chip.boots,
    crashes: chip.crashes,
    clock: { source: new Date(time.sourceMs()).toJSON(), chip: new Date(time.wallMs()).toJSON() },
    network: {
      ssid: radio?.ssid ?? null,
      accessPoint: radio?.accessPoint ?? null,
      hostname: radio?.hostname ?? null,
      tcpConnections: chip.stack?.connectionCount ?? 0,
      udpPorts: Object.fromEntries(chip.stack?.udpPorts ?? []),
    },
    update: { image: slots.running.image, onTrial: slots.running.state === "trial" },
    settings: { ...hardware.conditions },
  };
}
