import { CONFIG_PATH } from "../../../common/card-paths.ts";
import type { Config } from "../../../common/config/keys.ts";
import { describeProblem, MAX_CONFIG_BYTES, parseConfig } from "../../../common/config/parse-config.ts";
import type { Board, CardPins, ReadableVolume, Volume } from "../../board.ts";
import { describeForLog } from "../error-log.ts";
import { readSmallFile } from "../storage/files.ts";
import { recoverFile, replaceFile } from "../storage/replace.ts";

/** What Notepad makes of the name `config.txt` where Windows hides extensions. */
const DOUBLED_PATH = "/config.txt.txt";

/** Its presence in flash says that the site's data is on a card, even while that card is out. */
const CARD_SEEN_PATH = "/card-seen";

export interface LoadedConfig {
  readonly config: Config;
  readonly problems: readonly string[];
  /** The pins on which the card was looked for: a card's own wiring cannot come from that card. */
  readonly cardPins: CardPins;
  readonly cardMounted: boolean;
  readonly usesCard: boolean;
}

function readFrom(volume: ReadableVolume): Uint8Array | undefined {
  return (
    readSmallFile(volume, CONFIG_PATH, MAX_CONFIG_BYTES) ??
    readSmallFile(volume, DOUBLED_PATH, MAX_CONFIG_BYTES)
  );
}

function recoverAndRead(volume: Volume): Uint8Array | undefined {
  recoverFile(volume, CONFIG_PATH);
  return readFrom(volume);
}

/** The settings to use without a card: the copy in flash, else those baked into the firmware image. */
function readFallback(board: Board): Uint8Array | undefined {
  return recoverAndRead(board.flash) ?? readFrom(board.builtIn);
}

/** The bytes of the `config.txt` that the next boot would use. */
export function readConfigFile(board: Board): Uint8Array | undefined {
  return (board.card.isPresent() ? recoverAndRead(board.card) : undefined) ?? readFallback(board);
}

function copyToFlash(flash: Volume, bytes: Uint8Array): void {
  const kept = recoverAndRead(flash);
  const isSame = kept?.length === bytes.length && kept.every((byte, index) => byte === bytes[index]);
  if (!isSame) replaceFile(flash, CONFIG_PATH, bytes);
}

/** Stores new settings for the next boot, on the card if it is in, and in flash. */
export function writeConfigFile(board: Board, bytes: Uint8Array): void {
  if (board.card.isPresent()) replaceFile(board.card, CONFIG_PATH, bytes);
  copyToFlash(board.flash, bytes);
}

/** Mounts the card and reads the settings. Flash keeps a copy, so that a chip whose card fails stays online. */
export function loadConfig(board: Board): LoadedConfig {
  const problems: string[] = [];
  const attempt = <Result>(step: () => Result): Result | undefined => {
    try {
      return step();
    } catch (error) {
      problems.push(describeForLog(error));
      return undefined;
    }
  };

  let parsed = parseConfig(attempt(() => readFallback(board)) ?? new Uint8Array(0), board.spec);
  const { sd_cs, sd_mosi, sd_miso, sd_sck } = parsed.config;
  const cardPins = { select: sd_cs, mosi: sd_mosi, miso: sd_miso, clock: sd_sck };
  const cardMounted = board.card.mount(cardPins);
  const cardSeen = attempt(() => board.flash.stat(CARD_SEEN_PATH)) !== undefined;
  if (cardMounted && !cardSeen) attempt(() => board.flash.openWrite(CARD_SEEN_PATH).close());

  const onCard = cardMounted ? attempt(() => recoverAndRead(board.card)) : undefined;
  if (onCard) {
    parsed = parseConfig(onCard, board.spec);
    attempt(() => copyToFlash(board.flash, onCard));
  }
  problems.push(...parsed.problems.map(describeProblem));
  return { config: parsed.config, problems, cardPins, cardMounted, usesCard: cardMounted || cardSeen };
}
