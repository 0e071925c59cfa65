import { decodeUtf8 } from "#shared/text";
import { type Config, SECRET_KEYS } from "../../../common/config/keys.ts";
import { isUnusablePassword } from "../../../common/config/password.ts";
import { detectEncoding } from "../../../common/config/text-file.ts";
import { PIECE_BYTES } from "./inflate.ts";

const MAX_SEARCHED_BYTES = 65_536;
/** Longer than a line that sets a secret, so that one is seen whole in some piece. */
const OVERLAP_LENGTH = 240;

/** A picture has some twelve in a piece, and a text has none but by a slip. */
const MAX_CONTROL_BYTES = 2;
/** A page, a script, a style or JSON. These may quote a setting, as a tutorial does. */
const CODE = /^\s{0,9}([<(]|\/\*|(var|let|const|import) |[^\n#=]{0,30}\{(?!\\rtf))/;
/** A line that is commented out holds an older password. */
const LINE_START = /[\n\r\0][ \t#;/"\ufffd]{0,9}$/;
const ASSIGNMENT = /^[ \t]{0,20}=[ \t]{0,20}([^\n\r]{0,200})[\n\r]/;
const PLACEHOLDER = /^["']?(\(hidden\)|<|your|\.\.\.|xxx|\*\*\*|["']?\s{0,20}(# |$))/;
/** A password that could be a word or a number would be found in pages by chance. */
const DISTINCTIVE = /^(.{16}|(?=.{0,15}\d)(?=.{0,15}[a-z]).{10})/i;

/** Goes by the bytes, since decoding a picture makes a long string. In UTF-16 these bytes are part of letters. */
function isBinary(piece: Uint8Array): boolean {
  let count = 0;
  for (let at = 0; at < piece.length && count <= MAX_CONTROL_BYTES; at++) {
    if (piece[at] && (piece[at] as number) < 7) count++;
  }
  return count > MAX_CONTROL_BYTES;
}

function isSecret(key: string, value: string): boolean {
  return key === "mqtt_url" ? value.includes("@") : !isUnusablePassword(value.trim());
}

function setsSecret(text: string, key: string): boolean {
  for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
    const value = ASSIGNMENT.exec(text.slice(at + key.length))?.[1];
    const isSetting = value && LINE_START.test(text.slice(Math.max(0, at - 10), at));
    if (isSetting && !PLACEHOLDER.test(value) && isSecret(key, value)) return true;
  }
  return false;
}

function presentSecrets(config: Config): string[] {
  return SECRET_KEYS.map((key) => String(config[key as keyof Config])).filter(
    (value, index) => DISTINCTIVE.test(value) && isSecret(SECRET_KEYS[index] ?? "", value),
  );
}

/** Whether a text sets a password or a key as `config.txt` does, or has one of the present ones anywhere. */
export function hasSecretText(config: Config, pieces: Iterable<Uint8Array>, isPacked: boolean): boolean {
  let values: string[] | undefined;
  let [text, searched, isWide, isCode] = ["\n", 0, false, false];
  for (const piece of pieces) {
    if (searched === 0) isWide = detectEncoding(piece) !== "utf-8";
    const hasMark = isWide && (searched > 0 || (piece[0] as number) >= 0xfe);
    if (searched < PIECE_BYTES && !hasMark && isBinary(piece)) return false;
    const added = decodeUtf8(isWide ? piece.filter(Boolean) : piece);
    if (searched === 0) {
      isCode = CODE.test(added);
      if (isCode && isPacked) return false;
    }
    text = text.slice(-OVERLAP_LENGTH) + added;
    values ??= presentSecrets(config);
    if (values.some((value) => text.includes(value))) return true;
    if (!isCode && setsAny(text)) return true;
    searched += piece.length;
    if (searched >= MAX_SEARCHED_BYTES) return false;
  }
  return !isCode && setsAny(`${text}\n`);
}

function setsAny(text: string): boolean {
  const folded = text.includes("_") ? text.toLowerCase() : "";
  return SECRET_KEYS.some((key) => setsSecret(folded, key));
}
