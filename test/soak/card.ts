import type { MemoryVolume } from "../../device/src/testing/memory-volume.ts";

const CARD_BYTES = 2 ** 30;

/** The card's slot. Each boot gets a copy of the card, so that nothing of an earlier boot can reach it. */
export class CardSlot {
  card: MemoryVolume;
  /** Called before each call that may change the card. */
  onChange: () => void = () => {};
  #isIn = true;
  #isFull = false;

  constructor(card: MemoryVolume) {
    this.card = card;
  }

  get takesWrites(): boolean {
    return this.#isIn && !this.#isFull;
  }

  get isOut(): boolean {
    return !this.#isIn;
  }

  /** A card that was pulled stays unmounted when it is put back. */
  set isIn(isIn: boolean) {
    this.#isIn = isIn;
    this.card.present &&= isIn;
  }

  set isFull(isFull: boolean) {
    this.#isFull = this.card.full = isFull;
  }

  cardForBoot(): MemoryVolume {
    this.card.powerLost = true;
    const card = this.card.clone();
    this.card = card;
    const watched =
      <Inputs extends unknown[], Result>(change: (...inputs: Inputs) => Result) =>
      (...inputs: Inputs): Result => {
        this.onChange();
        return change(...inputs);
      };
    const openWrite = card.openWrite.bind(card);
    return Object.assign(card, {
      present: false,
      full: this.#isFull,
      mount: () => {
        card.present = this.#isIn;
        return card.present;
      },
      // Adding up the files for every report of stats would slow the run as the card fills.
      space: () => ({ totalBytes: CARD_BYTES, freeBytes: card.full ? 0 : CARD_BYTES / 2 }),
      remove: watched(card.remove.bind(card)),
      rename: watched(card.rename.bind(card)),
      makeDirectory: watched(card.makeDirectory.bind(card)),
      openWrite: watched((path: string) => {
        const file = openWrite(path);
        return Object.assign(file, { write: watched(file.write), truncate: watched(file.truncate) });
      }),
    });
  }
}
