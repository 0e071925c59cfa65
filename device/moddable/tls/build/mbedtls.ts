import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE_FOLDER = fileURLToPath(new URL("../c", import.meta.url));
const DEFAULT_PREFIX = fileURLToPath(
  new URL("../../../../node_modules/.cache/chipsite/mbedtls", import.meta.url),
);

export const INSTALL_MBEDTLS = `This needs mbedTLS 4. Name an installation in MBEDTLS_PREFIX, or make one:
  micromamba create -y -p ${DEFAULT_PREFIX} -c conda-forge mbedtls=4.1.0`;

/** What `cc` needs to build the chip's TLS for this computer. Undefined if mbedTLS 4 is not installed. */
export function findTlsArguments(): string[] | undefined {
  const prefixes = process.env.MBEDTLS_PREFIX
    ? [resolve(process.env.MBEDTLS_PREFIX)]
    : [DEFAULT_PREFIX, "/usr/local", "/usr"];
  const prefix = prefixes.find((folder) => existsSync(join(folder, "include/tf-psa-crypto")));
  if (!prefix) return undefined;
  const sources = readdirSync(SOURCE_FOLDER).filter((name) => name.endsWith(".c"));
  const libraries = join(prefix, "lib");
  return [
    ...sources.map((name) => join(SOURCE_FOLDER, name)),
    ...[`-I${join(prefix, "include")}`, `-L${libraries}`, `-Wl,-rpath,${libraries}`],
    ...["-lmbedtls", "-lmbedx509", "-ltfpsacrypto", "-pthread"],
  ];
}
