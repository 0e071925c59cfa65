import { X509Certificate } from "node:crypto";
import {
  authority,
  der,
  ENCIPHERS_ONLY,
  ecKey,
  extension,
  FOR_CLIENTS,
  FOR_SERVERS,
  hostNames,
  type Issued,
  issue,
  NOT_AUTHORITY,
  type Request,
  rsaKey,
  SIGNS_CERTIFICATES,
  SIGNS_HANDSHAKES,
} from "./issue.ts";

export interface TestChain {
  readonly name: string;
  /** PEM, for `tls.createServer`. */
  readonly key: string;
  readonly cert: string;
  /** What the server sends, in DER. */
  readonly sent: readonly Uint8Array[];
  /** The root to trust, in DER. */
  readonly root: Uint8Array;
  /** The reason that a bad chain must be refused with. A good chain has none. */
  readonly refusal?: RegExp;
}

/** An extension that nobody knows, to give certificates the size that logs' stamps and URLs give real ones. */
const filler = (bytes: number, isCritical = false) =>
  extension("2a0304", isCritical, der(4, Buffer.alloc(bytes)));

/**
 * Good chains and each kind of bad one for `host`. The first is shaped like Cloudflare's: a P-256 leaf and
 * issuer, then the P-384 root cross-signed by an RSA one. Each names the root to trust.
 */
export function makeTestChains(host = "localhost"): TestChain[] {
  const ca = (name: string, issuer: Issued | undefined, changes: Partial<Request> = {}) =>
    issue({
      name,
      issuer,
      key: ecKey(),
      hash: "sha384",
      days: [-100, 12_000],
      extensions: [authority(), SIGNS_CERTIFICATES, filler(300)],
      ...changes,
    });
  const leaf = (issuer: Request["issuer"], changes: Partial<Request> = {}) =>
    issue({
      name: host,
      issuer,
      key: ecKey(),
      extensions: [NOT_AUTHORITY, SIGNS_HANDSHAKES, FOR_SERVERS, hostNames("other.test", host), filler(600)],
      ...changes,
    });

  const rsaRoot = ca("RSA root", undefined, { key: rsaKey(4096) });
  const rsaIssuer = ca("RSA issuer", rsaRoot, { key: rsaKey(), hash: "sha256" });
  const root = ca("ECDSA root", undefined, { key: ecKey("P-384") });
  const crossSigned = ca(root.name, rsaRoot, { key: root.key, hash: "sha256" });
  const issuer = ca("issuer", root, {
    extensions: [authority(0), SIGNS_CERTIFICATES, FOR_SERVERS, filler(300)],
  });
  const wideIssuer = ca("P-384 issuer", root, { key: ecKey("P-384") });
  const stranger = ca("stranger", undefined);

  const chain = (name: string, sent: [Issued, ...Issued[]], refusal?: RegExp, trusted = root): TestChain => ({
    name,
    key: sent[0].key.export({ type: "pkcs8", format: "pem" }).toString(),
    cert: sent.map((each) => new X509Certificate(each.der).toString()).join(""),
    sent: sent.map((each) => each.der),
    root: trusted.der,
    refusal,
  });
  const badLeaf = (name: string, changes: Partial<Request>, refusal: RegExp) =>
    chain(name, [leaf(issuer, changes), issuer], refusal);
  const badIssuer = (name: string, changes: Partial<Request>, refusal: RegExp) => {
    const bad = ca("bad issuer", root, changes);
    return chain(name, [leaf(bad), bad], refusal);
  };

  const named = hostNames(host);
  const own = leaf(undefined);
  const tooDeep = ca("too deep", issuer);
  const namedIssuer = ca("named issuer", root, { extensions: [authority(), named] });
  const expiredRoot = ca("expired root", undefined, { days: [-9, -2] });
  const constraints = extension(
    "551d1e",
    false,
    der(0x30, der(0xa0, der(0x30, der(0x82, Buffer.from("a.test"))))),
  );
  return [
    chain("ECDSA", [leaf(issuer), issuer, crossSigned]),
    chain("RSA", [leaf(rsaIssuer, { key: rsaIssuer.key }), rsaIssuer], undefined, rsaRoot),
    chain("ECDSA through a cross-signed root", [leaf(issuer), issuer, crossSigned], undefined, rsaRoot),
    chain("P-384 throughout", [leaf(wideIssuer, { key: ecKey("P-384"), hash: "sha384" }), wideIssuer]),
    chain("a digest longer than the curve", [leaf(issuer, { hash: "sha512" }), issuer]),
    chain("a leaf alone", [leaf(root)]),
    chain("issuers out of order", [leaf(issuer), crossSigned, stranger, issuer]),
    chain("a cross-signed root before its issuer", [leaf(issuer), crossSigned, issuer], undefined, rsaRoot),
    chain("a trusted issuer under an unknown root", [leaf(issuer), issuer, crossSigned], undefined, issuer),
    chain("the owner's self-signed certificate", [own], undefined, own),
    chain(
      "an expired leaf and issuers out of order",
      [leaf(issuer, { days: [-9, -2] }), crossSigned, issuer],
      /expired/,
      rsaRoot,
    ),
    chain("an unknown root", [leaf(stranger), stranger], /no trusted root/),
    chain("a missing issuer", [leaf(issuer)], /no trusted root/),
    chain("a self-signed leaf beside a genuine issuer", [leaf(undefined), issuer], /no trusted root/),
    chain("a forged leaf", [leaf({ name: issuer.name, key: ecKey() }), issuer], /signature is wrong/),
    chain(
      "a forged RSA leaf",
      [leaf({ name: rsaIssuer.name, key: rsaKey() }), rsaIssuer],
      /signature is wrong/,
      rsaRoot,
    ),
    chain("a path too long", [leaf(tooDeep), tooDeep, issuer], /longer than an issuer allows/),
    chain(
      "the name on the issuer",
      [leaf(namedIssuer, { extensions: [hostNames("other.test")] }), namedIssuer],
      /is not for/,
    ),
    chain("an expired root", [leaf(expiredRoot)], /issuer's certificate expired/, expiredRoot),
    chain("too many certificates", [leaf(root), ...Array<Issued>(6).fill(issuer)], /over 6 certificates/),
    badLeaf("an expired leaf", { days: [-9, -2] }, /server's certificate expired/),
    badLeaf("a leaf from the future", { days: [2, 9] }, /server's certificate is not valid until/),
    badLeaf("another host", { extensions: [hostNames("other.test")] }, /is not for/),
    badLeaf("a common name only", { extensions: [NOT_AUTHORITY] }, /is not for/),
    badLeaf("a client's certificate", { extensions: [named, FOR_CLIENTS] }, /not for TLS servers/),
    badLeaf(
      "a leaf that may not sign",
      { key: rsaIssuer.key, extensions: [named, ENCIPHERS_ONLY] },
      /may not sign a handshake/,
    ),
    badLeaf("an unknown critical extension", { extensions: [named, filler(1, true)] }, /critical extension/),
    badLeaf("SHA-1", { hash: "sha1" }, /weak or unsupported/),
    badLeaf("a short RSA key", { key: rsaKey(1024) }, /2048 to 4096 bits/),
    badIssuer("a forged issuer", { issuer: { name: root.name, key: ecKey("P-384") } }, /signature is wrong/),
    badIssuer("an expired issuer", { days: [-9, -2] }, /issuer's certificate expired/),
    badIssuer("a leaf as issuer", { extensions: [NOT_AUTHORITY] }, /not a CA/),
    badIssuer("an issuer without constraints", { extensions: [SIGNS_CERTIFICATES] }, /not a CA/),
    badIssuer(
      "an issuer that may not sign",
      { extensions: [authority(), SIGNS_HANDSHAKES] },
      /may not sign certificates/,
    ),
    badIssuer(
      "an issuer with name constraints",
      { extensions: [authority(), constraints] },
      /name constraints/,
    ),
    badIssuer("an issuer for clients", { extensions: [authority(), FOR_CLIENTS] }, /not for TLS servers/),
  ];
}
