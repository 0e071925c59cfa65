export interface Place {
  readonly line: number;
  readonly column: number;
}

const MAX_MISTAKES = 12;
const MAX_MESSAGE_LENGTH = 160;

export interface Mistake extends Place {
  /** Counts from 1. */
  readonly entry: number | null;
  readonly id: string | null;
  readonly message: string;
}

export interface EntryPlace extends Place {
  readonly entry?: number;
  readonly id?: string | undefined;
}

/** Keeps a mistake as JSON text, which takes no slots. */
export function noteMistake(mistakes: string[], { line, column, entry, id }: EntryPlace, text: string): void {
  const message = text.slice(0, MAX_MESSAGE_LENGTH);
  const mistake: Mistake = { line, column, entry: entry ?? null, id: id ?? null, message };
  if (mistakes.length < MAX_MISTAKES) mistakes.push(JSON.stringify(mistake));
}

export function sortMistakes(mistakes: string[]): void {
  mistakes.sort((one, other) => JSON.parse(one).line - JSON.parse(other).line);
}

export function describeMistake(noted: string): string {
  const { line, column, entry, id, message }: Mistake = JSON.parse(noted);
  const which = entry === null ? "" : ` (entry ${entry}${id === null ? "" : `, ${id}`})`;
  return `things.json line ${line}, column ${column}${which}: ${message}`;
}
