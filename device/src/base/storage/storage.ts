import { HttpError } from "../../../common/errors.ts";
import { STORAGE_SENTENCES, type Volume } from "../../board.ts";

export interface MountListener {
  /** The volume can be used. It may be another card than before, so read it afresh. */
  onMounted(): void;
  /** Asked before anyone hears of a mount. True holds the volume for this listener, which then calls `mounted`. */
  claimsVolume?(): boolean;
}

/** Where the site's data lives: the card, or flash on a chip that has never had a card. */
export class Storage {
  readonly volume: Volume;
  readonly onCard: boolean;
  /** What `holdsSecrets` has found of the latest files, as fingerprints. */
  readonly verdicts = new Int32Array(48);
  /** Moves on whenever what was found out about the owner's files may be out of date. */
  revision = 0;
  readonly #listeners: MountListener[] = [];
  #available = false;
  #isHeld = false;

  constructor(volume: Volume, onCard: boolean) {
    this.volume = volume;
    this.onCard = onCard;
  }

  /** False while the card is out, and at boot until every feature has had the chance to `watch`. */
  get available(): boolean {
    return this.#available;
  }

  /** True while a restore has the volume to itself. To every feature that is the same as a card that is out. */
  get isHeld(): boolean {
    return this.#isHeld;
  }

  /** The volume, for a request that cannot do without it. Throws a 503 unless it is `available`. */
  requireVolume(): Volume {
    if (!this.#available) throw new HttpError(503, STORAGE_SENTENCES.absent);
    return this.volume;
  }

  /** Listeners hear of every mount, the one at boot too, in the order in which they came. */
  watch(listener: MountListener): void {
    this.#listeners.push(listener);
  }

  mounted(onFailure: (error: unknown) => void): void {
    this.hold();
    if (this.#listeners.some((listener) => listener.claimsVolume?.())) return;
    this.#isHeld = false;
    this.#available = true;
    this.noteChange();
    for (const listener of this.#listeners) {
      try {
        listener.onMounted();
      } catch (error) {
        onFailure(error);
      }
    }
  }

  /** Flash keeps no times, by which a new file would be told from the old. */
  noteChange(): void {
    this.verdicts.fill(0);
    this.revision++;
  }

  /** Lasts until `mounted` or `lost`. */
  hold(): void {
    this.#available = false;
    this.#isHeld = true;
    this.noteChange();
  }

  lost(): void {
    this.hold();
    this.#isHeld = false;
  }
}
