import { decodeUtf8 } from "#shared/text";
import { describeError } from "../../../common/errors.ts";
import { decodeBase64 } from "../../base/base64.ts";
import type { Core } from "../../base/core.ts";
import { listNames, readSmallFile } from "../../base/storage/files.ts";

const ROOTS_FOLDER = "/certs";
const MAX_ROOTS = 4;
const MAX_FILE_BYTES = 6144;
const DER_SEQUENCE = 0x30;

function decodeCertificates(file: Uint8Array): Uint8Array[] {
  if (file[0] === DER_SEQUENCE) return [file];
  const blocks = decodeUtf8(file).split("-----BEGIN CERTIFICATE-----").slice(1);
  if (blocks.length === 0) throw new Error("not a PEM or DER certificate");
  return blocks.map((block) => decodeBase64(block.slice(0, block.indexOf("-"))));
}

/** The roots that the owner has put in `/certs`, as DER. They are read for each attempt, not kept. */
export function readExtraRoots({ storage, log }: Pick<Core, "storage" | "log">): Uint8Array[] {
  const roots: Uint8Array[] = [];
  if (!storage.available) return roots;
  let path = ROOTS_FOLDER;
  const complain = (error: unknown): void => log.write("link", `${path}: ${describeError(error)}`);
  try {
    for (const name of listNames(storage.volume, ROOTS_FOLDER)) {
      if (name.startsWith(".")) continue;
      path = `${ROOTS_FOLDER}/${name}`;
      try {
        roots.push(
          ...decodeCertificates(readSmallFile(storage.volume, path, MAX_FILE_BYTES) ?? Uint8Array.of()),
        );
      } catch (error) {
        complain(error);
      }
      if (roots.length > MAX_ROOTS) throw new Error(`only ${MAX_ROOTS} roots are used`);
    }
  } catch (error) {
    complain(error);
  }
  return roots.slice(0, MAX_ROOTS);
}
