import { type BoardSpec, ESP32, PIN } from "../boards.ts";

/** Why a pin cannot be used, or undefined when it can. */
export function pinProblem(
  pin: number,
  use: "input" | "output" | "analog",
  { chipFamily, pinUses }: BoardSpec = ESP32,
): string | undefined {
  const letter = pinUses[pin] ?? PIN.absent;
  if (letter === PIN.absent) return `the ${chipFamily} has no pin ${pin}`;
  if (letter === PIN.flash) return `pin ${pin} is wired to the flash chip`;
  if (letter === PIN.psram) return `pin ${pin} is kept for PSRAM`;
  if (letter === PIN.console) return `pin ${pin} carries the serial console`;
  if (letter === PIN.inputOnly) return use === "output" ? `pin ${pin} is input-only` : undefined;
  if (use !== "analog" || letter === PIN.analog) return undefined;
  const reason = letter === PIN.onAdc2 ? "is on ADC2, which Wi-Fi takes" : "has no analog input";
  const last = Math.max(pinUses.lastIndexOf(PIN.analog), pinUses.lastIndexOf(PIN.inputOnly));
  return `pin ${pin} ${reason}: use one from ${pinUses.indexOf(PIN.analog)} to ${last}`;
}

/** Why what is wired to a usable pin may keep the chip from booting. */
export function pinWarning(pin: number, direction: "input" | "output", board: BoardSpec): string | undefined {
  if (pin === board.flashVoltagePin)
    return `the chip does not boot while pin ${pin} is pulled high, as many relay boards do`;
  if (pin === 0 && direction === "output") return "the chip does not boot while a load pulls pin 0 low";
  return undefined;
}
