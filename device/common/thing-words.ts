import type { ThingState } from "#shared/stats";

export const BLACK = "#000000";
/** Of a dimmer, or of a colour's channel. */
export const MAX_LEVEL = 255;

/** Only a dimmer that is off says 0%. */
export function formatLevel(level: number): string {
  return `${Math.max(Math.sign(level), Math.round((100 * level) / MAX_LEVEL))}%`;
}

/** What people say in place of a thing's value, if anything. A dimmer with a unit has been scaled by its owner. */
export function wordFor({ kind, value, unit, label }: ThingState): string | undefined {
  if (label) return label;
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (kind === "rgb" && value === BLACK) return "Off";
  return kind === "pwm" && !unit && typeof value === "number" ? formatLevel(value) : undefined;
}
