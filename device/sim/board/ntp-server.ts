export const NTP_PORT = 123;
const SECONDS_1900_TO_1970 = 2_208_988_800;

/** A stratum 1 server's answer to `request`, or without a time its refusal. */
export function ntpAnswer(request: Uint8Array, unixMs: number | undefined): Buffer {
  const answer = Buffer.alloc(48);
  answer.set([0x24, unixMs === undefined ? 0 : 1]);
  answer.set(request.subarray(40, 48), 24);
  if (unixMs === undefined) return answer;
  const seconds = Math.floor(unixMs / 1000);
  answer.writeUInt32BE((seconds + SECONDS_1900_TO_1970) >>> 0, 40);
  answer.writeUInt32BE(Math.ceil(((unixMs - seconds * 1000) / 1000) * 2 ** 32), 44);
  return answer;
}
