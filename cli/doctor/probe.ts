import { createHmac, randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import * as v from "valibot";
import { WebSocket } from "ws";
import type { Config } from "../../device/common/config/keys.ts";
import {
  CloseCode,
  decodeFrames,
  decodeJsonPayload,
  encodeJsonFrame,
  FrameType,
} from "../../shared/src/frames.ts";
import { LINK_PATH, NONCE_BYTES, PROTOCOL_VERSION, proofText } from "../../shared/src/handshake.ts";
import { HANDSHAKE_TIMEOUT_MS } from "../../shared/src/limits.ts";
import { reasonOf } from "../core/errors.ts";

const Challenge = v.object({ nonce: v.string() });

type Keys = Pick<Config, "worker_key" | "device_key">;

export type ProbeResult =
  | { readonly outcome: "accepted"; readonly checksDeviceKey: boolean; readonly purged: unknown }
  | { readonly outcome: "wrong key" | "broken"; readonly reason: string }
  | { readonly outcome: "refused"; readonly status: number; readonly reason: string };

function sign(key: string, text: string): string {
  return createHmac("sha256", key).update(text).digest("hex");
}

function hello(
  { worker_key, device_key }: Keys,
  relayNonce: string,
  nonce: string,
  purge: boolean,
): Uint8Array {
  const text = proofText("chip", relayNonce, nonce);
  const proofs = {
    proof: sign(worker_key, text),
    ...(device_key && { deviceProof: sign(device_key, text) }),
  };
  const about = { version: PROTOCOL_VERSION, firmware: "doctor", maxStreams: 1, queries: [] };
  return encodeJsonFrame(FrameType.hello, 0, { ...about, ...proofs, nonce, probe: true, purge });
}

/** Goes through the link's handshake as a probe, which sends no secret and leaves the chip linked. */
export async function probeKeys(origin: string, keys: Keys, { purge = false } = {}): Promise<ProbeResult> {
  const socket = new WebSocket(origin.replace(/^http/, "ws") + LINK_PATH, { perMessageDeflate: false });
  const { promise, resolve } = Promise.withResolvers<ProbeResult>();
  const giveUp = (error: unknown): void => resolve({ outcome: "broken", reason: reasonOf(error) });
  const timer = setTimeout(giveUp, HANDSHAKE_TIMEOUT_MS, "timed out");
  const nonce = randomBytes(NONCE_BYTES).toString("hex");
  let relayNonce = "";
  const receive = (type: number, payload: Uint8Array): void => {
    if (type === FrameType.challenge) {
      relayNonce = v.parse(Challenge, decodeJsonPayload(payload)).nonce;
      socket.send(hello(keys, relayNonce, nonce, purge));
    } else if (type === FrameType.welcome) {
      const { proof, deviceProof, purged } = decodeJsonPayload(payload);
      if (proof !== sign(keys.worker_key, proofText("relay", relayNonce, nonce)))
        giveUp("its own proof is wrong");
      else resolve({ outcome: "accepted", checksDeviceKey: deviceProof !== undefined, purged });
    }
  };
  socket.on("message", (message: Buffer) => {
    try {
      for (const { type, payload } of decodeFrames(message)) receive(type, payload);
    } catch (error) {
      giveUp(error);
    }
  });
  socket.on("unexpected-response", (_, response) => {
    text(response).then(
      (reason) => resolve({ outcome: "refused", status: response.statusCode ?? 0, reason }),
      giveUp,
    );
  });
  socket.on("close", (code, reason) => {
    resolve({
      outcome: code === CloseCode.badProof ? "wrong key" : "broken",
      reason: String(reason) || "it hung up",
    });
  });
  socket.on("error", giveUp);
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
    socket.terminate();
  }
}
