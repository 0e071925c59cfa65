import { proofText, type Welcome } from "#shared/handshake";
import { encodeUtf8, equalInConstantTime, toHex } from "#shared/text";
import type { CheckedHello } from "./schemas.ts";

export interface LinkKeys {
  readonly workerKey: string;
  readonly deviceKey: string | undefined;
}

async function sign(secret: string, text: string): Promise<string> {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", encodeUtf8(secret), algorithm, false, ["sign"]);
  return toHex(new Uint8Array(await crypto.subtle.sign("HMAC", key, encodeUtf8(text))));
}

/** The relay's own proofs if the chip's are right, else the reason to close with. */
export async function answerHello(
  { workerKey, deviceKey }: LinkKeys,
  relayNonce: string,
  hello: CheckedHello,
): Promise<Welcome | string> {
  const chipText = proofText("chip", relayNonce, hello.nonce);
  const relayText = proofText("relay", relayNonce, hello.nonce);
  if (!equalInConstantTime(hello.proof, await sign(workerKey, chipText))) {
    return "worker_key does not match WORKER_SECRET";
  }
  const proof = await sign(workerKey, relayText);
  if (!deviceKey) return { proof };
  if (!equalInConstantTime(hello.deviceProof, await sign(deviceKey, chipText))) {
    return "device_key does not match HMAC_SECRET";
  }
  return { proof, deviceProof: await sign(deviceKey, relayText) };
}
