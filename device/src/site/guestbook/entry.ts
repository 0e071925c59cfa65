import { countCharacters } from "../../base/clean-text.ts";

export const PENDING = 0;
export const APPROVED = 1;
export const DENIED = 2;
export const DELETED = 3;
export type Status = typeof PENDING | typeof APPROVED | typeof DENIED | typeof DELETED;

export const MAX_NAME_CHARACTERS = 32;
export const MAX_MESSAGE_CHARACTERS = 200;
export const MAX_DEPTH = 2;
export const ID_LENGTH = 8;
const CROCKFORD_BASE32 = "0123456789abcdefghjkmnpqrstvwxyz";

/** What a visitor typed. */
export interface Draft {
  readonly name: string;
  readonly message: string;
  /** Empty to start a thread. */
  readonly reply_to: string;
}

export interface Entry extends Draft {
  readonly id: string;
  readonly status: Status;
  readonly time: string;
  readonly country: string;
}

export function isId(text: string): boolean {
  return text.length === ID_LENGTH && !/[^0-9a-z]/.test(text);
}

export function idFrom(bytes: Uint8Array): string {
  let id = "";
  for (let index = 0; index < ID_LENGTH; index++) id += CROCKFORD_BASE32[(bytes[index] ?? 0) & 31];
  return id;
}

export function parseStatus(text: string | undefined): Status | undefined {
  return text?.length === 1 && "0123".includes(text) ? (Number(text) as Status) : undefined;
}

function fieldProblem(field: string, text: string, maxCharacters: number): string | undefined {
  if (!/[^\s\u200b-\u200f\u2060]/.test(text)) return `The ${field} is empty.`;
  const count = countCharacters(text);
  return count > maxCharacters ? `The ${field} has ${count} characters; ${maxCharacters} fit.` : undefined;
}

/** Why this draft cannot be stored, in words for its author. */
export function draftProblem({ name, message, reply_to }: Draft): string | undefined {
  return (
    fieldProblem("name", name, MAX_NAME_CHARACTERS) ??
    fieldProblem("message", message, MAX_MESSAGE_CHARACTERS) ??
    (reply_to && !isId(reply_to) ? "reply_to is not an entry's id." : undefined)
  );
}
