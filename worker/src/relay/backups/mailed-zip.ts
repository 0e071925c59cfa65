import { zipSync } from "fflate";
import { ENCODED_SUFFIX, MANIFEST_NAME, type Manifest } from "#shared/backup-manifest";
import { encodeUtf8 } from "#shared/text";

/** What no mail provider minds. Each has its own list of what it refuses, and Gmail's has `.js`. */
const PLAIN_NAME =
  /(^|\/)[^./]+$|\.(html?|css|txt|md|csv|jsonl?|xml|svg|png|jpe?g|gif|webp|avif|ico|woff2?|webmanifest)$/i;
/** A zip, a gzip or a Windows program, which a provider knows under any name. */
const SUSPECT_START = /^(80,75|31,139|77,90)$/;
const BYTES_PER_LINE = 57;

function toBase64Lines(bytes: Uint8Array): Uint8Array {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    text += `${btoa(String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_LINE)))}\n`;
  }
  return encodeUtf8(text);
}

function isPlain(path: string, bytes: Uint8Array): boolean {
  return (
    PLAIN_NAME.test(path) &&
    !path.endsWith(ENCODED_SUFFIX) &&
    !SUSPECT_START.test(bytes.subarray(0, 2).join())
  );
}

/** Zips a backup so that it gets through the mail: scripts, archives and unknown kinds go as base64 text. */
export function mailedZip(files: ReadonlyMap<string, Uint8Array>, manifest: Manifest): Uint8Array {
  const entries = [...files].map(([path, bytes]) =>
    isPlain(path, bytes) ? [path, bytes] : [path + ENCODED_SUFFIX, toBase64Lines(bytes)],
  );
  return zipSync({ ...Object.fromEntries(entries), [MANIFEST_NAME]: encodeUtf8(JSON.stringify(manifest)) });
}
