import type { CardPins } from "../board.ts";
import { checkCardFormat } from "./card-format/version.ts";
import type { Core } from "./core.ts";

const CHECK_INTERVAL_MS = 2000;

/** Looking for a card that is not there takes time, which a chip that never had one should seldom spend. */
const FIRST_CARD_INTERVAL_MS = 30_000;

type CardCore = Pick<Core, "board" | "storage" | "timers" | "log" | "lifecycle">;

function announceMount(core: CardCore): void {
  try {
    checkCardFormat(core.storage.volume);
  } catch (error) {
    // It stays unavailable, so that no feature writes to data that it does not understand.
    core.log.failure("card", error);
    return;
  }
  core.storage.mounted((error) => core.log.failure("card", error));
}

function checkCard(core: CardCore, pins: CardPins): void {
  if (core.storage.isHeld) return;
  if (core.storage.available) {
    if (core.board.card.isPresent()) return;
    core.storage.lost();
    core.log.write("card", "the card was pulled or has stopped answering");
  } else if (core.board.card.mount(pins)) {
    announceMount(core);
    if (core.storage.available) core.log.write("card", "the card is back");
  }
}

/** Lets the features load their data, then reports a card that goes and remounts one that comes. */
export function watchCard(core: CardCore, pins: CardPins, isMounted: boolean): void {
  if (isMounted || !core.storage.onCard) announceMount(core);
  else core.log.write("card", "no card: serving the built-in pages until it is back");

  if (core.storage.onCard) core.timers.every(CHECK_INTERVAL_MS, "card", () => checkCard(core, pins));
  else {
    core.timers.every(FIRST_CARD_INTERVAL_MS, "card", () => {
      if (core.board.card.mount(pins)) core.lifecycle.restart("a card was put in");
    });
  }
}
