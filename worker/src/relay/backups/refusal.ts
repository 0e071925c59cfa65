import { oneLine } from "../../common/one-line.ts";

/** The chip reads short replies only, and a character can take three bytes. */
const MAX_MESSAGE_CHARACTERS = 200;

/** An answer to the chip other than 200. The message is for the owner. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function messageOf(error: unknown): string {
  return oneLine(error instanceof Error ? error.message : String(error), MAX_MESSAGE_CHARACTERS);
}
