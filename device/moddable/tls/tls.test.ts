import { randomBytes, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findTlsArguments, INSTALL_MBEDTLS } from "./build/mbedtls.ts";
import { readRoots } from "./build/roots.ts";
import { makeTestChains } from "./testing/chains.ts";
import { TestClient } from "./testing/client.ts";
import { authority, der, ecKey, extension, hostNames, issue } from "./testing/issue.ts";

const tlsArguments = findTlsArguments();
if (!tlsArguments && process.env.CI) throw new Error(INSTALL_MBEDTLS);
if (!tlsArguments) console.warn(`The chip's TLS is not tested. ${INSTALL_MBEDTLS}`);

/** How the client ends once it has shaken hands with a server that then says goodbye. */
const ACCEPTED = /^the server closed the connection/;
/** How it ends when it has nothing against a flight that stops after the certificates. */
const WANTS_MORE = "end of input";

const join = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "hex") : part)));
const sized = (width, body) => join(body.length.toString(16).padStart(2 * width, "0"), body);
const record = (body, type = "16") => join(type, "0303", sized(2, body));
const HELLO = join("02", sized(3, join("0303", Buffer.alloc(32, 7), "00c02b00")));
const certificates = (sent) => join("0b", sized(3, sized(3, join(...sent.map((each) => sized(3, each))))));
const flight = (sent) => join(record(HELLO), record(certificates(sent)));

describe.skipIf(!tlsArguments)("the chip's TLS, on this computer's mbedTLS", () => {
  const chains = makeTestChains();
  const [ecdsa, rsa] = chains;
  const trusting = { roots: [ecdsa.root] };
  let client;
  beforeAll(() => {
    client = new TestClient(tlsArguments);
  });
  afterAll(() => client?.remove());

  test.each(chains)("chain: $name", async ({ key, cert, root, refusal }) => {
    expect(await client.connect({ key, cert }, { roots: [root] })).toMatch(refusal ?? ACCEPTED);
  });

  // Nobody here has their keys, so an authority stands as the leaf. Its name is checked only once it is trusted.
  test.each(["ecc", "rsa"])(
    "trusts Cloudflare's %s issuer through the transit CA that AAA signed",
    async (kind) => {
      const text = readFileSync(new URL(`testing/cloudflare-${kind}.crt`, import.meta.url), "utf8");
      const sent = text.split(/(?=-----BEGIN)/).map((pem) => new X509Certificate(pem).raw);
      const env = { NOW: `${Date.UTC(2027, 0) / 1000}` };
      expect(await client.hear(flight(sent), { env })).toMatch(/is not for localhost/);
      expect(await client.hear(flight(sent.slice(1)), { env })).toMatch(/no trusted root/);
    },
  );

  test.each(readRoots().map((root) => [root.subject.split("CN=")[1], root.raw]))(
    "finds and reads %s",
    async (_name, root) => {
      expect(await client.hear(flight([root]), { env: { NOW: `${Date.UTC(2027, 0) / 1000}` } })).toMatch(
        /is not for localhost/,
      );
    },
  );

  test("names an unset clock, and takes both ends of the validity period as inside it", async () => {
    const { validFrom, validTo } = new X509Certificate(ecdsa.sent[0]);
    const at = (date, seconds) =>
      client.hear(flight(ecdsa.sent), { ...trusting, env: { NOW: `${Date.parse(date) / 1000 + seconds}` } });
    expect(await at("1970-01-01", 5)).toMatch(/clock is not set/);
    expect(await at(validFrom, 0)).toBe(WANTS_MORE);
    expect(await at(validTo, 0)).toBe(WANTS_MORE);
    expect(await at(validFrom, -1)).toMatch(/not valid until/);
    expect(await at(validTo, 1)).toContain(`expired at ${new Date(validTo).toISOString().slice(0, 19)}Z`);
  });

  test("finds a root in a bundle, past a damaged file and a namesake", async () => {
    const namesake = issue({ name: "ECDSA root", key: ecKey(), extensions: [authority()] }).der;
    const roots = [ecdsa.root.subarray(0, 99), join(rsa.root, namesake, ecdsa.root), Buffer.from("0")];
    expect(await client.hear(flight(ecdsa.sent.slice(0, 2)), { roots })).toBe(WANTS_MORE);
  });

  describe("a self-signed certificate that the owner trusts", () => {
    const check = (host, ...extensions) => {
      const own = issue({ name: "own", key: ecKey(), extensions }).der;
      return client.hear(flight([own]), { host, roots: [own] });
    };

    test.each([
      ["Example.COM", "example.com"],
      ["*.example.com", "www.example.com"],
      ["192.0.2.1", "192.0.2.1"],
    ])("for %s covers %s", async (name, host) => expect(await check(host, hostNames(name))).toBe(WANTS_MORE));

    test.each([
      ["*.example.com", "example.com"],
      ["*.example.com", "a.b.example.com"],
      ["*.example.com", ".example.com"],
      ["*example.com", "myexample.com"],
      ["w*.example.com", "www.example.com"],
      ["*.com", "example.com"],
      ["*", "localhost"],
      ["*.0.2.1", "192.0.2.1"],
      ["192.0.2.10", "192.0.2.1"],
      ["example.com\0.other.test", "example.com"],
    ])("for %j does not cover %s", async (name, host) =>
      expect(await check(host, hostNames(name))).toMatch(/is not for/),
    );

    test("does not stand for its successor", async () => {
      const [old, renewed] = [ecKey(), ecKey()].map(
        (key) => issue({ name: "own", key, extensions: [hostNames("localhost")] }).der,
      );
      expect(await client.hear(flight([renewed]), { roots: [old] })).toMatch(/no trusted root/);
    });

    test("may not name the host in a URI, or have an extension twice", async () => {
      const uri = extension("551d11", false, der(0x30, der(0x86, Buffer.from("localhost"))));
      expect(await check("localhost", uri)).toMatch(/is not for/);
      expect(await check("localhost", hostNames("a"), hostNames("localhost"))).toMatch(/malformed/);
    });
  });

  test("refuses a chain with any byte changed, added or dropped", async () => {
    const edits = fc.constantFrom(
      (bytes, at, value) => bytes.with(at, bytes[at] ^ value),
      (bytes, at, value) => bytes.toSpliced(at, 0, value),
      (bytes, at) => bytes.toSpliced(at, 1),
    );
    const places = fc.noBias(fc.nat(1 << 20));
    await fc.assert(
      fc.asyncProperty(
        fc.nat(1),
        places,
        fc.integer({ min: 1, max: 255 }),
        edits,
        async (which, at, value, edit) => {
          const bytes = [...ecdsa.sent[which]];
          // Not at the very end, where a byte may come to lie after the certificate, which mbedTLS ignores.
          const sent = ecdsa.sent.with(which, Uint8Array.from(edit(bytes, at % (bytes.length - 4), value)));
          expect(await client.hear(flight(sent), trusting)).not.toBe(WANTS_MORE);
        },
      ),
      { numRuns: 40 },
    );
  });

  const message = certificates(ecdsa.sent);
  test.each([
    ["a web page", Buffer.from("HTTP/1.1 400 Bad Request\r\n"), /does not speak TLS/],
    ["a huge record", join("160303ffff"), /record of 65535 bytes/],
    ["a huge chain", join(record(HELLO), "1603032001"), /over 8192 bytes/],
    ["no certificate", flight([]), /not acceptable/],
    ["a warning", join(record(HELLO), record(join("0170"), "15")), /alert 112/],
    [
      "a message in two records",
      join(record(HELLO), record(message.subarray(0, 9)), record(message.subarray(9))),
      /split/,
    ],
    [
      "a message that starts in another's record",
      join(record(join(HELLO, message.subarray(0, 9))), record(message.subarray(9))),
      /split/,
    ],
    ["two messages in one record", record(join(HELLO, message)), WANTS_MORE],
  ])("hears %s", async (_name, bytes, ending) => expect(await client.hear(bytes, trusting)).toMatch(ending));

  test("names a server that has only TLS 1.3, or no cipher suite in common", async () => {
    const { key, cert } = ecdsa;
    expect(await client.connect({ key, cert, minVersion: "TLSv1.3" }, trusting)).toMatch(/refuses TLS 1.2/);
    const ciphers = "ECDHE-ECDSA-CHACHA20-POLY1305";
    expect(await client.connect({ key, cert, ciphers }, trusting)).toMatch(/no certificate or cipher suite/);
  });

  test.each([1, 3, 1460])("echoes a 16 KB record that arrives %i bytes at a time", async (pieceBytes) => {
    const sent = randomBytes(16_384 + 10);
    let echoed = Buffer.alloc(0);
    const ending = await client.connect(
      { key: ecdsa.key, cert: ecdsa.cert },
      { ...trusting, pieceBytes },
      (socket) => {
        expect(socket.servername).toBe("localhost");
        socket.on("data", (bytes) => {
          echoed = join(echoed, bytes);
          if (echoed.length >= sent.length) socket.end();
        });
        socket.write(sent);
      },
    );
    expect(ending).toMatch(ACCEPTED);
    expect(echoed.equals(sent)).toBe(true);
  });

  test.each([
    ["a forged record", record(Buffer.alloc(40), "17"), /damaged/],
    ["a new handshake", record(Buffer.alloc(40)), /renegotiate/],
  ])("ends at %s", async (_name, bytes, reason) => {
    const { key, cert } = ecdsa;
    const onSecure = (socket, wire) => socket.once("data", () => wire.write(bytes)).write("echo");
    expect(await client.connect({ key, cert }, trusting, onSecure)).toMatch(reason);
  });

  test("frees sessions that are closed while their task works", async () => {
    const { key, cert } = ecdsa;
    expect(await client.connect({ key, cert }, { ...trusting, env: { ABANDON: "200" } })).toMatch(ACCEPTED);
  });
});
