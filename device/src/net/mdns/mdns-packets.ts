const HEADER_BYTES = 12;
const POINTER = 0xc0;
const MAX_POINTERS = 8;
const TYPE_A = 1;
const TYPE_NSEC = 47;
const TYPE_ANY = 255;
const RESPONSE = 0x80;
const OPCODE = 0x78;
const AUTHORITATIVE = 0x04;
/** In a question it asks for a unicast answer, and in a record it replaces what a cache holds. */
const TOP_BIT = 0x80;
const LIFETIME_SECONDS = 120;
/** RFC 6762, section 6.7: a plain resolver hears of no change, so it may keep an answer only briefly. */
const PLAIN_LIFETIME_SECONDS = 10;

/** `host.local` as DNS writes it, a character to a byte. */
export function wireName(host: string): string {
  return `${String.fromCharCode(host.length)}${host.toLowerCase()}\x05local\x00`;
}

function word(packet: Uint8Array, at: number): number {
  return ((packet[at] ?? 0) << 8) | (packet[at + 1] ?? 0);
}

function skipName(packet: Uint8Array, start: number): number {
  let at = start;
  for (let length = packet[at]; length; length = packet[at]) {
    if (length >= POINTER) return at + 2;
    at += 1 + length;
  }
  return at + 1;
}

function hasName(packet: Uint8Array, start: number, name: string): boolean {
  for (let at = start, index = 0, pointers = 0; index < name.length; ) {
    const byte = packet[at] ?? -1;
    if (byte >= POINTER && pointers++ < MAX_POINTERS) {
      at = word(packet, at) & 0x3fff;
      continue;
    }
    if ((byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== name.charCodeAt(index++)) return false;
    at++;
  }
  return true;
}

/** The type that a query asks of `name`, preferring its address, or 0. It reads in place: most queries are for others. */
export function findQuestion(packet: Uint8Array, name: string): number {
  if (((packet[2] ?? 0) & (RESPONSE | OPCODE)) !== 0) return 0;
  let found = 0;
  for (let left = word(packet, 4), at = HEADER_BYTES; left > 0 && at < packet.length; left--) {
    const end = skipName(packet, at);
    if (found !== TYPE_A && hasName(packet, at, name)) found = word(packet, end);
    at = end + 4;
  }
  return found;
}

/** Whether a packet gives `name` an address: a response as a fact, and a probe as a wish. */
export function claimsName(packet: Uint8Array, name: string): "owns" | "wants" | undefined {
  let at = HEADER_BYTES;
  for (let left = word(packet, 4); left > 0 && at < packet.length; left--) at = skipName(packet, at) + 4;
  const isResponse = ((packet[2] ?? 0) & RESPONSE) !== 0;
  // The answers in a query are only what its sender remembers.
  const remembered = isResponse ? 0 : word(packet, 6);
  const count = word(packet, 6) + word(packet, 8) + word(packet, 10);
  for (let index = 0; index < count && at < packet.length; index++) {
    const end = skipName(packet, at);
    if (index >= remembered && word(packet, end) === TYPE_A && hasName(packet, at, name)) {
      return isResponse ? "owns" : "wants";
    }
    at = end + 10 + word(packet, end + 8);
  }
  return undefined;
}

/** A record of the name that follows the header, which the caller has written or points to. */
function record(type: number, isPlain: boolean, data: string): string {
  const lifetime = isPlain ? PLAIN_LIFETIME_SECONDS : LIFETIME_SECONDS;
  return String.fromCharCode(0, type, isPlain ? 0 : TOP_BIT, 1, 0, 0, 0, lifetime, 0, data.length) + data;
}

const SAME_NAME = "\xc0\x0c";

function addressRecord(address: string, isPlain: boolean): string {
  return record(TYPE_A, isPlain, String.fromCharCode(...address.split(".").map(Number)));
}

function toBytes(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

/** Asks whether `name` is taken, and says what it would mean. */
export function probePacket(name: string, address: string): Uint8Array {
  const header = String.fromCharCode(0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0);
  const question = name + String.fromCharCode(0, TYPE_ANY, TOP_BIT, 1);
  return toBytes(header + question + SAME_NAME + addressRecord(address, true));
}

/** The address, and that there is nothing else, without which some systems wait seconds for an IPv6 address. */
export function answerPacket(name: string, address: string): Uint8Array {
  const header = String.fromCharCode(0, 0, RESPONSE | AUTHORITATIVE, 0, 0, 0, 0, 1, 0, 0, 0, 1);
  const onlyAddress = record(TYPE_NSEC, false, `${SAME_NAME}\x00\x01\x40`);
  return toBytes(header + name + addressRecord(address, false) + SAME_NAME + onlyAddress);
}

/** For a resolver that does not speak mDNS: its id and question come back, as from any DNS server. */
export function plainAnswerPacket(
  query: Uint8Array,
  type: number,
  name: string,
  address: string,
): Uint8Array {
  const answers = Number(type === TYPE_A || type === TYPE_ANY);
  const counts = String.fromCharCode(0, 1, 0, answers, 0, 0, 0, 0);
  const header = String.fromCharCode(query[0] ?? 0, query[1] ?? 0, RESPONSE | AUTHORITATIVE, 0) + counts;
  const question = name + String.fromCharCode(type >> 8, type & 0xff, 0, 1);
  return toBytes(header + question + (answers ? SAME_NAME + addressRecord(address, true) : ""));
}
