import type { BoardSpec } from "../boards.ts";

export type ConfigValue = string | number | null;

/** One key of `config.txt`. Each message completes a sentence that starts with the key, and quotes no value. */
export interface Setting<Value extends ConfigValue = ConfigValue> {
  /** The panel's heading above it. */
  readonly group: string;
  readonly label: string;
  readonly hint?: string;
  /** What it is while the file has no usable value. */
  readonly initial: Value;
  readonly maxBytes?: number;
  /** Names and passwords are `literal`. `prose` may be quoted. Others may also end in a comment. */
  readonly syntax?: "literal" | "prose";
  /** Never shown, logged or sent anywhere. */
  readonly isSecret?: boolean;
  /** The key without which this one is of no use. */
  readonly needs?: string;
  /** Reads text that is not empty, or throws why it cannot. Without it, the text is the value. */
  read?(text: string, board: BoardSpec): Value;
  /** Why a usable value may not be what was meant. */
  warn?(text: string): string | undefined;
  /** Why a value cannot be chosen anew. One that is already in the file stays in use. */
  refuseNew?(text: string): string | undefined;
}

type Rules<Value extends ConfigValue> = Omit<Setting<Value>, "group" | "label" | "initial">;

export function text(
  group: string,
  label: string,
  maxBytes: number,
  rules: Rules<string> & { readonly initial?: string } = {},
): Setting<string> {
  return Object.freeze({ group, label, maxBytes, initial: "", ...rules });
}

export function number<Value extends number | null>(
  group: string,
  label: string,
  initial: NoInfer<Value>,
  read: (text: string, board: BoardSpec) => Value,
  rules: Rules<Value> = {},
): Setting<Value> {
  return Object.freeze({ group, label, initial, read, ...rules });
}
