export interface Place {
  readonly line: number;
  readonly column: number;
}

const MAX_MISTAKES = 12;
const MAX_MESSAGE_LENGTH = 240;

export interface Mistake extends Place {
  /** Counts from 1. */
  readonly entry: number | null;
  readonly id: string | null;
  readonly message: string;
  /** Only on the last of a long list, which stands for this many that are not listed. */
  readonly unlisted?: number;
}

export interface EntryPlace extends Place {
  readonly entry?: number;
  readonly id?: string | undefined;
}

/** Keeps a mistake as JSON text, which takes no slots. */
export function noteMistake(mistakes: string[], { line, column, entry, id }: EntryPlace, text: string): void {
  const message = text.slice(0, MAX_MESSAGE_LENGTH);
  const mistake: Mistake = { line, column, entry: entry ?? null, id: id ?? null, message };
  if (mistakes.length <= MAX_MISTAKES) {
    mistakes.push(JSON.stringify(mistake));
    return;
  }
  const last: Mistake = JSON.parse(mistakes[MAX_MISTAKES] as string);
  const unlisted = (last.unlisted ?? 1) + 1;
  const summary = `this and ${unlisted - 1} more are named once those above are mended`;
  mistakes[MAX_MISTAKES] = JSON.stringify({ ...last, message: summary, unlisted });
}

export function sortMistakes(mistakes: string[]): void {
  const rankOf = ({ line, unlisted }: Mistake): number => (unlisted ? Number.MAX_VALUE : line);
  mistakes.sort((one, other) => rankOf(JSON.parse(one)) - rankOf(JSON.parse(other)));
}

export function describeMistake(noted: string): string {
  const { line, column, entry, id, message }: Mistake = JSON.parse(noted);
  const which = entry === null ? "" : ` (entry ${entry}${id === null ? "" : `, ${id}`})`;
  return `things.json line ${line}, column ${column}${which}: ${message}`;
}
