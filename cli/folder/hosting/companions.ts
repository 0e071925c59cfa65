import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";
import { foldCase, pathProblem } from "../../../device/common/card-paths.ts";
import { MAX_SLOT_LINE_BYTES, readSlots } from "../../../device/common/page-slots.ts";
import type { CardFiles } from "../../../device/host/card/site-plan.ts";
import type { SiteDraft } from "../site-draft.ts";

/** A companion costs an upload and a place on the card, so it must save both this much and a tenth. */
const MIN_SAVED_BYTES = 256;
const PACKED_ALREADY =
  /\.(jpe?g|png|gif|webp|avif|jxl|hei[cf]|woff2?|mp[34]|m4[abvs]|mov|web[ma]|og[gav]|opus|aac|flac|zip|t?gz|br|xz|bz2|zst|7z)$/i;
const READ_BY_CHIP = /\.tpl(\.html)?$|^\/www\/_rules$/i;

/** The chip cannot read or fill in what is gzipped. */
function mustStayPlain(path: string, bytes: Uint8Array): boolean {
  const start = new Uint8Array(MAX_SLOT_LINE_BYTES);
  start.set(bytes.subarray(0, start.length));
  return READ_BY_CHIP.test(path) || (/\.html?$/i.test(path) && readSlots(start, bytes.length) !== undefined);
}

function unpacksTo(packed: Uint8Array, plain: Uint8Array): boolean {
  try {
    return gunzipSync(packed, { maxOutputLength: plain.length + 1 }).equals(plain);
  } catch {
    return false;
  }
}

/** Puts a `.gz` beside each file that gains by it. One from the folder stays only if it holds the same. */
export async function addCompanions({ own, warn }: SiteDraft): Promise<void> {
  const spellings = new Map([...own.keys()].map((path) => [foldCase(path), path]));
  const parents = new Set([...spellings.keys()].map((path) => path.replace(/(?<=\.gz)\/.*/, "/")));
  for (const [path, bytes] of [...own]) {
    if (!path.startsWith("/www/") || !own.has(path)) continue;
    const companion = spellings.get(foldCase(`${path}.gz`)) ?? `${path}.gz`;
    const given = own.get(companion);
    const staysPlain = mustStayPlain(path, bytes);
    const isCurrent = given && unpacksTo(given, bytes);
    if (isCurrent && !staysPlain) continue;
    if (given && !isCurrent)
      warn(`${companion.slice("/www".length)} is left out: it differs from the file beside it.`);
    own.delete(companion);
    if (staysPlain || bytes.length < MIN_SAVED_BYTES || PACKED_ALREADY.test(path)) continue;
    if (pathProblem(companion) || parents.has(foldCase(`${companion}/`))) continue;
    const packed = await promisify(gzip)(bytes, { level: 9 });
    if (bytes.length - packed.length >= Math.max(MIN_SAVED_BYTES, bytes.length / 10))
      own.set(companion, packed);
  }
}

/** For a chip without a card, whose flash has no room for a file twice. */
export function withoutCompanions(files: CardFiles): CardFiles {
  return new Map(
    [...files].filter(([path]) => !(path.endsWith(".gz") && files.has(path.slice(0, -".gz".length)))),
  );
}
