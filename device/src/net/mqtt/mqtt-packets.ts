export interface MqttLogin {
  readonly clientId: string;
  readonly user: string;
  readonly password: string;
  /** Published, retained, by the broker when the chip vanishes. */
  readonly will: { readonly topic: string; readonly message: string };
}

/** The high nibble of an MQTT 3.1.1 packet's first byte. */
export const CONNACK = 0x20;
export const PUBLISH = 0x30;
const CONNECT = 0x10;
const SUBSCRIBE = 0x80;
const PINGREQ = 0xc0;

export const RETAIN = 0x01;
export const KEEP_ALIVE_SECONDS = 60;

const PROTOCOL_LEVEL = 4;
const CLEAN_SESSION_WITH_RETAINED_WILL = 0x26;
const HAS_USER = 0x80;
const HAS_PASSWORD = 0x40;

/** Opens a clean session. MQTT allows no password without a user. */
export function connectPacket({ clientId, will, user, password }: MqttLogin): Uint8Array {
  const login = user === "" ? [] : password === "" ? [user] : [user, password];
  const flags =
    CLEAN_SESSION_WITH_RETAINED_WILL |
    (login.length > 0 ? HAS_USER : 0) |
    (login.length > 1 ? HAS_PASSWORD : 0);
  const settings = Uint8Array.of(PROTOCOL_LEVEL, flags, 0, KEEP_ALIVE_SECONDS);
  return packet(CONNECT, ["MQTT", settings, clientId, will.topic, will.message, ...login]);
}

/** At QoS 0. */
export function publishPacket(topic: string, payload: Uint8Array, retain: boolean): Uint8Array {
  return packet(PUBLISH | (retain ? RETAIN : 0), [topic, payload]);
}

/** One filter at QoS 0. `id` is 1 to 65,535. */
export function subscribePacket(id: number, filter: string): Uint8Array {
  return packet(SUBSCRIBE | 0x02, [Uint8Array.of(id >> 8, id), filter, Uint8Array.of(0)]);
}

export function pingPacket(): Uint8Array {
  return packet(PINGREQ, []);
}

function packet(firstByte: number, fields: readonly (string | Uint8Array)[]): Uint8Array {
  const parts = fields.map((field) => (typeof field === "string" ? prefixed(field) : field));
  const bodyBytes = parts.reduce((sum, part) => sum + part.length, 0);
  const head = [firstByte];
  for (let rest = bodyBytes; rest > 0 || head.length === 1; rest >>= 7) {
    head.push((rest & 0x7f) | (rest > 0x7f ? 0x80 : 0));
  }
  const bytes = new Uint8Array(head.length + bodyBytes);
  bytes.set(head);
  let position = head.length;
  for (const part of parts) {
    bytes.set(part, position);
    position += part.length;
  }
  return bytes;
}

function prefixed(text: string): Uint8Array {
  const encoded = new TextEncoder().encode(text);
  const bytes = new Uint8Array(2 + encoded.length);
  bytes[0] = encoded.length >> 8;
  bytes[1] = encoded.length;
  bytes.set(encoded, 2);
  return bytes;
}
