import { fingerprint } from "../../../base/fingerprint.ts";
import { changeFile } from "../../../base/storage/files.ts";
import type { FileInfo, ReadableFile, ReadableVolume, Volume } from "../../../board.ts";
import { APPROVED, DELETED, type Status } from "../entry.ts";
import type { PlacedEntry } from "./line.ts";
import { GUESTBOOK_FOLDER } from "./segments.ts";

/** One summary a segment, all derived. The digit is the layout's version. */
export const INDEX_PATH = `${GUESTBOOK_FOLDER}/index1.bin`;

// A summary's 32-bit words.
const COUNTRY_WORDS = 22;
const FILTER_WORDS = 34;
const THREADS = COUNTRY_WORDS + FILTER_WORDS;
const LISTED = THREADS + 1;
const BY_STATUS = LISTED + 1;
const DIGEST = BY_STATUS + 3;
const SEAL = DIGEST + 1;
const SUMMARY_BYTES = (SEAL + 2) * 4;
const FILTER_PROBES = 5;

/** The bits of a Bloom filter that stand for an id. */
export function filterBits(id: string): number[] {
  const bits: number[] = [];
  let hash = fingerprint(id);
  while (bits.length < FILTER_PROBES) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
    bits.push(COUNTRY_WORDS * 32 + ((hash >>> 8) % (FILTER_WORDS * 32)));
  }
  return bits;
}

/**
 * What a segment holds: counts, countries and a filter of its ids. The seal, the segment's size and time, comes
 * last. It is broken before the segment changes and set afterwards, so a summary is right or known to be stale.
 */
export class Summary {
  readonly #words = new Uint32Array(SUMMARY_BYTES / 4);
  segment: number;

  constructor(segment: number) {
    this.segment = segment;
  }

  /** The number that the next thread gets. */
  get threads(): number {
    return this.#word(THREADS);
  }

  /** How many threads have an approved entry. */
  get listed(): number {
    return this.#word(LISTED);
  }

  /** Changes whenever the approved entries do. */
  get digest(): number {
    return this.#word(DIGEST);
  }

  get countries(): number {
    let count = 0;
    for (let word = 0; word < COUNTRY_WORDS; word++) {
      for (let bits = this.#word(word); bits !== 0; bits &= bits - 1) count++;
    }
    return count;
  }

  /** Deleted entries are not counted. Without a status, counts all others. */
  count(status?: Status): number {
    if (status === DELETED) return 0;
    if (status !== undefined) return this.#word(BY_STATUS + status);
    return this.#word(BY_STATUS) + this.#word(BY_STATUS + 1) + this.#word(BY_STATUS + 2);
  }

  mayHold(idBits: readonly number[]): boolean {
    return idBits.every((bit) => this.#word(bit >> 5) & (1 << (bit & 31)));
  }

  note({ id, status, thread, country, name, message }: PlacedEntry): void {
    for (const bit of filterBits(id)) this.#setBit(bit);
    this.#words[THREADS] = Math.max(this.threads, thread + 1);
    if (status !== DELETED) this.#increase(BY_STATUS + status, 1);
    if (status !== APPROVED) return;
    this.#increase(DIGEST, fingerprint(id + country + name + message));
    if (/^[A-Z]{2}$/.test(country))
      this.#setBit((country.charCodeAt(0) - 65) * 26 + country.charCodeAt(1) - 65);
  }

  noteListedThread(): void {
    this.#increase(LISTED, 1);
  }

  /** Makes this a total. Countries can only be added: see `hasCountryBeyond`. */
  add(other: Summary, sign: 1 | -1): void {
    for (let word = LISTED; word <= DIGEST; word++) this.#increase(word, sign * other.#word(word));
    for (let word = 0; word < COUNTRY_WORDS; word++) this.#words[word] = this.#word(word) | other.#word(word);
  }

  hasCountryBeyond(other: Summary): boolean {
    for (let word = 0; word < COUNTRY_WORDS; word++) if (this.#word(word) & ~other.#word(word)) return true;
    return false;
  }

  isSealedFor(file: FileInfo | undefined): boolean {
    return this.#word(SEAL) === (file?.size ?? 0) + 1 && this.#word(SEAL + 1) === (file?.modified ?? 0) >>> 0;
  }

  /** Becomes the summary of `segment`: blank and unsealed if the index does not reach that far. */
  read(index: ReadableFile, segment: number): this {
    this.segment = segment;
    const isThere = index.size >= (segment + 1) * SUMMARY_BYTES;
    if (isThere) index.read(new Uint8Array(this.#words.buffer), segment * SUMMARY_BYTES);
    else this.#words.fill(0);
    return this;
  }

  writeUnsealed(volume: Volume): void {
    this.#words.fill(0, SEAL);
    this.#write(volume, 0);
  }

  /** Follows `writeUnsealed`, once the segment is as this summary says. */
  seal(volume: Volume, file: FileInfo | undefined): void {
    this.#words[SEAL] = (file?.size ?? 0) + 1;
    this.#words[SEAL + 1] = file?.modified ?? 0;
    this.#write(volume, SEAL * 4);
  }

  #write(volume: Volume, offset: number): void {
    const bytes = new Uint8Array(this.#words.buffer, offset);
    changeFile(volume, INDEX_PATH, (index) => index.write(bytes, this.segment * SUMMARY_BYTES + offset));
  }

  #word(word: number): number {
    return this.#words[word] ?? 0;
  }

  #increase(word: number, amount: number): void {
    this.#words[word] = (this.#word(word) + amount) >>> 0;
  }

  #setBit(bit: number): void {
    this.#words[bit >> 5] = this.#word(bit >> 5) | (1 << (bit & 31));
  }
}

export function readSummary(volume: ReadableVolume, segment: number): Summary {
  const summary = new Summary(segment);
  if (!volume.stat(INDEX_PATH)) return summary;
  const index = volume.openRead(INDEX_PATH);
  try {
    return summary.read(index, segment);
  } finally {
    index.close();
  }
}
