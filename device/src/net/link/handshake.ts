import { ProtocolError } from "#shared/frames";
import {
  type Hello,
  isNonce,
  NONCE_BYTES,
  PROTOCOL_VERSION,
  type Proofs,
  proofText,
} from "#shared/handshake";
import { encodeUtf8, equalInConstantTime, toHex } from "#shared/text";
import type { Config } from "../../../common/config/keys.ts";
import { randomBytes, sha256 } from "../../base/crypto.ts";
import type { Crypto } from "../../board.ts";

const SHA256_BLOCK_BYTES = 64;

type Keys = Pick<Config, "worker_key" | "device_key">;
type Payload = Readonly<Record<string, unknown>>;

/** RFC 2104, as lowercase hex. */
export function hmacSha256(crypto: Crypto, key: string, text: string): string {
  const keyBytes = encodeUtf8(key);
  const block = new Uint8Array(SHA256_BLOCK_BYTES);
  block.set(keyBytes.length > SHA256_BLOCK_BYTES ? sha256(crypto, keyBytes) : keyBytes);
  const padded = (pad: number): Uint8Array => block.map((byte) => byte ^ pad);
  return toHex(sha256(crypto, padded(0x5c), sha256(crypto, padded(0x36), encodeUtf8(text))));
}

function prove(crypto: Crypto, keys: Keys, text: string): Proofs {
  const proof = hmacSha256(crypto, keys.worker_key, text);
  return keys.device_key ? { proof, deviceProof: hmacSha256(crypto, keys.device_key, text) } : { proof };
}

export interface Greeting {
  /** The chip's half of `hello`. */
  readonly credentials: Pick<Hello, "version" | "nonce" | keyof Proofs>;
  /** What the relay's `welcome` must hold. */
  readonly expected: Proofs;
}

/** Undefined when the relay does not speak this firmware's version. */
export function answerChallenge(crypto: Crypto, keys: Keys, challenge: Payload): Greeting | undefined {
  if (!isNonce(challenge.nonce) || !Array.isArray(challenge.versions))
    throw new ProtocolError("bad challenge");
  if (!challenge.versions.includes(PROTOCOL_VERSION)) return undefined;
  const nonce = toHex(randomBytes(crypto, NONCE_BYTES));
  const proofs = prove(crypto, keys, proofText("chip", challenge.nonce, nonce));
  return {
    credentials: { version: PROTOCOL_VERSION, nonce, ...proofs },
    expected: prove(crypto, keys, proofText("relay", challenge.nonce, nonce)),
  };
}

export function isGenuineWelcome(welcome: Payload, expected: Proofs): boolean {
  if (!equalInConstantTime(String(welcome.proof), expected.proof)) return false;
  if (welcome.deviceProof === undefined || expected.deviceProof === undefined) return true;
  return equalInConstantTime(String(welcome.deviceProof), expected.deviceProof);
}
