import { encodeUtf8 } from "./text.ts";

// Paths here are the card's, with their leading slash. A manifest and the bucket's keys leave that slash out.

const MAX_PATH_BYTES = 255;
/** How many folders deep a file may lie, as in the file manager. */
export const MAX_FOLDER_DEPTH = 9;
export const MAX_BACKUP_FILE_BYTES = 104_857_600;
const SECRET_PATH = /^\/CONFIG\.(TXT|TMP|BAK)|\/DATA\/SECRETS(\/|$)/;

/** Names that FAT refuses, or reads as another: `a.`, `a `, `a\b`, and short names such as `CONFIG~1.TXT`. */
function isAmbiguous(path: string): boolean {
  return (
    !path.startsWith("/") ||
    /[^ -~\u0080-\u{10ffff}]|[\\:*?"<>|]|\/[ /]|[./ ]$|[. ]\/|^\/[^/]*~\d/u.test(path)
  );
}

/** The chip's own places for secrets, in a copy of a card too. Any other file is judged by what it holds. */
export function isSecretPath(path: string): boolean {
  return SECRET_PATH.test(path.toUpperCase());
}

function isClutter(upper: string): boolean {
  return (
    /\/\.(?!WELL-KNOWN(\/|$))|\.(TMP|BAK|DAMAGED)(\/|$)/.test(upper) ||
    /^\/(SYSTEM VOLUME INFORMATION|\$RECYCLE\.BIN|FW|_MANIFEST\.JSON|LOGS\/HOURLY)(\/|$)/.test(upper) ||
    /^\/DATA\/GUESTBOOK\/INDEX\d+\.BIN$/.test(upper)
  );
}

/** Whether a backup looks at this file or folder at all. It names what else it leaves out. */
export function isEligible(path: string): boolean {
  // FAT compares names in capitals, which makes a plain `I` of the dotless one, for example.
  return !isSecretPath(path) && !isClutter(path.toUpperCase());
}

/** Sensor logs are mirrored outside the snapshots. */
export function isSensorLog(path: string): boolean {
  return /^\/logs\/.+\.csv$/i.test(path);
}

/** Whether this file may leave the card in a backup, and so whether a restore may write it. */
export function isBackedUp(path: string): boolean {
  if (/^\/(logs|data|www)$/i.test(path) || (/^\/logs\//i.test(path) && !isSensorLog(path))) return false;
  return !isAmbiguous(path) && isEligible(path) && !exceedsLimits(path, 0);
}

/** Why a file is left out of a snapshot, in the manifest's words. A folder that is too deep is listed as itself. */
export function exceedsLimits(path: string, size: number): string | undefined {
  if (path.split("/").length - 2 > MAX_FOLDER_DEPTH) return "depth_exceeded";
  if (encodeUtf8(path).length > MAX_PATH_BYTES) return "rejected_name";
  return size > MAX_BACKUP_FILE_BYTES ? "file_too_large" : undefined;
}
