import { type ConfigChanges, editConfig } from "./edit-config.ts";
import { type Config, SETTINGS } from "./keys.ts";
import { boardNamedIn, findMistakes, parseConfig } from "./parse-config.ts";

/** More than any setting takes, and less than a line. */
const MAX_LENGTH = 450;

function textProblem(key: keyof Config, text: string, isInUse: boolean): string | undefined {
  if (text.length > MAX_LENGTH) return "is too long";
  if (/[^ -~\u00a0-\u{10ffff}]|[\u2028\u2029]/u.test(text))
    return "must be one line, without control characters";
  if (isInUse) return undefined;
  // The router decides what its name and password are. Anywhere else, such a space is a slip.
  if (text !== text.trim() && !key.startsWith("wifi_")) return "cannot start or end with a space";
  return SETTINGS[key].refuseNew?.(text);
}

/**
 * Why `changes` cannot be made to the file `stored`: sentences that each start with their key and quote no
 * value. Whatever asks the owner for a setting checks it here. The file's own mistakes do not count.
 */
export function checkChanges(
  changes: ConfigChanges,
  stored: Uint8Array = new Uint8Array(0),
  board = boardNamedIn(stored),
): string[] {
  const mistakesIn = (bytes: Uint8Array): string[] =>
    findMistakes(bytes, board).map(({ message }) => message);
  const { config } = parseConfig(stored, board);
  const unfit = (Object.entries(changes) as [keyof Config, string][]).flatMap(([key, text]) => {
    const problem = textProblem(key, text, text !== "" && text === config[key]);
    return problem ? `${key} ${problem}` : [];
  });
  if (unfit.length > 0) return unfit;
  // The changes are also read alone, since a file's old mistakes can crowd new ones out of its list.
  const alone = mistakesIn(editConfig(new Uint8Array(0), changes)).filter(
    (message) => !/ needs \w+ too$| is also /.test(message),
  );
  const known = [...mistakesIn(stored), ...alone];
  return [...alone, ...mistakesIn(editConfig(stored, changes)).filter((message) => !known.includes(message))];
}
