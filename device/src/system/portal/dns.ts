export const DNS_PORT = 53;

/** RFC 1035's limit for a message over UDP. */
export const MAX_QUERY_BYTES = 512;

const HEADER_BYTES = 12;
const MAX_LABEL_BYTES = 63;
const MAX_NAME_BYTES = 255;
const RESPONSE_FLAG = 0x80;
const OPCODE_MASK = 0x78;
const AUTHORITATIVE_FLAG = 0x04;
const RECURSION_DESIRED_FLAG = 0x01;
const RECURSION_AVAILABLE_FLAG = 0x80;
const TYPE_A = 1;
const TYPE_ANY = 255;
const CLASS_INTERNET = 1;

/** A pointer to the question's name, type A, class IN, four bytes of data. No lifetime, so that no lie is kept. */
const ANSWER_HEAD = Object.freeze([0xc0, HEADER_BYTES, 0, TYPE_A, 0, CLASS_INTERNET, 0, 0, 0, 0, 0, 4]);

/** Where the name ends. A first question has nothing to point back to, so compression is refused. */
function endOfName(query: Uint8Array): number | undefined {
  for (let at = HEADER_BYTES; at < HEADER_BYTES + MAX_NAME_BYTES; ) {
    const length = query[at];
    if (length === undefined || length > MAX_LABEL_BYTES) return undefined;
    at += 1 + length;
    if (length === 0) return at;
  }
  return undefined;
}

/**
 * Answers that every name is at `address`, and has no other record. Undefined for anything but a well-formed
 * query with one question.
 */
export function answerQuery(query: Uint8Array, address: string): Uint8Array | undefined {
  const nameEnd = query.length > MAX_QUERY_BYTES ? undefined : endOfName(query);
  if (nameEnd === undefined || nameEnd + 4 > query.length) return undefined;
  const view = new DataView(query.buffer, query.byteOffset, query.length);
  const flags = view.getUint8(2);
  if ((flags & (RESPONSE_FLAG | OPCODE_MASK)) !== 0 || view.getUint16(4) !== 1) return undefined;

  const type = view.getUint16(nameEnd);
  const hasAnswer = (type === TYPE_A || type === TYPE_ANY) && view.getUint16(nameEnd + 2) === CLASS_INTERNET;
  const answer = hasAnswer ? [...ANSWER_HEAD, ...address.split(".").map(Number)] : [];
  const reply = new Uint8Array(nameEnd + 4 + answer.length);
  reply.set(query.subarray(0, nameEnd + 4));
  reply.set(answer, nameEnd + 4);
  reply[2] = RESPONSE_FLAG | AUTHORITATIVE_FLAG | (flags & RECURSION_DESIRED_FLAG);
  reply.set([RECURSION_AVAILABLE_FLAG, 0, 1, 0, Number(hasAnswer), 0, 0, 0, 0], 3);
  return reply;
}
