/** Why an ESP32 pin cannot be used, or undefined when it can. */
export function pinProblem(pin: number, direction: "input" | "output"): string | undefined {
  const exists = Number.isInteger(pin) && pin >= 0 && pin <= 39 && pin !== 20 && pin !== 24;
  if (!exists || (pin >= 28 && pin <= 31)) return `the ESP32 has no pin ${pin}`;
  if (pin >= 6 && pin <= 11) return `pin ${pin} is wired to the flash chip`;
  if (pin === 1 || pin === 3) return `pin ${pin} carries the serial console`;
  if (direction === "output" && pin >= 34) return `pin ${pin} is input-only`;
  return undefined;
}

/** Why what is wired to a usable pin may keep the chip from booting. */
export function pinWarning(pin: number, direction: "input" | "output"): string | undefined {
  if (pin === 12) return "the chip does not boot while pin 12 is pulled high, as many relay boards do";
  if (pin === 0 && direction === "output") return "the chip does not boot while a load pulls pin 0 low";
  return undefined;
}
