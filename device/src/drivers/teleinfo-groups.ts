import type { Value } from "../api.ts";

const TAB = "\t";

/** The longest group, PJOURF+1, has 98 characters of data. */
const MAX_GROUP_LENGTH = 128;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const END_OF_FRAME = 0x03;

export interface GroupListener {
  onGroup(label: string, data: string): void;
  onFrameEnd(): void;
}

function hasEvenParity(byte: number): boolean {
  let folded = byte ^ (byte >> 4);
  folded ^= folded >> 2;
  return ((folded ^ (folded >> 1)) & 1) === 0;
}

/**
 * Splits the meter's stream into groups: LF, label, separator, [timestamp, separator,] data, separator, checksum, CR.
 * The separator is a space in historic mode and a tab in standard mode, where the checksum covers the last one too.
 */
export class GroupReader {
  /** Undefined outside a group. */
  #group: string | undefined;
  #hasOddByte = false;

  feed(bytes: Uint8Array, listener: GroupListener): void {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index] ?? 0;
      const code = byte & 0x7f;
      const group = this.#group;
      this.#group = undefined;
      if (code === LINE_FEED) {
        this.#group = "";
        this.#hasOddByte = false;
      } else if (code === END_OF_FRAME) listener.onFrameEnd();
      else if (code === CARRIAGE_RETURN) {
        // CR always has its parity bit set, unless an adapter has taken parity off.
        if (group && !(this.#hasOddByte && byte !== code)) deliver(group, listener);
      } else if (group !== undefined && group.length < MAX_GROUP_LENGTH && (code >= 0x20 || code === 0x09)) {
        this.#group = group + String.fromCharCode(code);
        this.#hasOddByte ||= !hasEvenParity(byte);
      }
    }
  }
}

function deliver(group: string, listener: GroupListener): void {
  const separator = group.charAt(group.length - 2);
  const body = group.slice(0, -2);
  let sum = separator === TAB ? TAB.charCodeAt(0) : 0;
  for (let index = 0; index < body.length; index++) sum += body.charCodeAt(index);
  if ((sum & 0x3f) + 0x20 !== group.charCodeAt(group.length - 1)) return;
  const [, label, first, data = ""] = /^([A-Z][A-Z\d+_-]{0,8})([ \t])(.*)$/.exec(body) ?? [];
  if (label && first === separator) listener.onGroup(label, data.slice(data.lastIndexOf(TAB) + 1).trim());
}

/** Serial numbers and bit fields are texts, even when they are all digits. */
export function fieldValue(label: string, data: string): Value {
  const isText = /^(ADCO|ADSC|PRM|STGE|MOTDETAT|PPOT|VTIC|MSG\d)$/.test(label) || !/^\d{1,15}$/.test(data);
  return isText ? data : Number(data);
}

export function fieldUnit(label: string): string | undefined {
  if (/^(BASE|HCH[CP]|EJPH|BBRH|EA)/.test(label)) return "Wh";
  if (label.startsWith("ERQ")) return "varh";
  if (/^(PAPP|SINST|SMAX)/.test(label)) return "VA";
  if (/^(IINST|IMAX|ISOUSC|ADPS|ADIR|IRMS)/.test(label)) return "A";
  if (/^(URMS|UMOY)/.test(label)) return "V";
  if (/^(PMAX|CCA)/.test(label)) return "W";
  return /^(PREF|PCOUP)$/.test(label) ? "kVA" : undefined;
}
