import { X509Certificate } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../roots", import.meta.url));

/**
 * The firmware's trust anchors, one a `.crt` file. The roots are Mozilla's, from Debian's ca-certificates
 * 20250419~deb12u2. SSL.com's two transit authorities are from Cloudflare's cfssl_trust: some zones send them
 * signed by AAA Certificate Services, a root that Mozilla has dropped.
 */
export function readRoots(): X509Certificate[] {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith(".crt"))
    .sort()
    .map((name) => new X509Certificate(readFileSync(join(FOLDER, name))));
}

/** The same in DER, end to end, as tls/c takes them. */
export function bundleRoots(): Uint8Array {
  return Buffer.concat(readRoots().map((root) => root.raw));
}
