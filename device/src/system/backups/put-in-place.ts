import { SITE_ID_PATH } from "#shared/backup-calls";
import {
  isCardFull,
  listNames,
  makeDirectories,
  parentOf,
  removeIfPresent,
} from "../../base/storage/files.ts";
import type { Work } from "../../base/work.ts";
import type { Volume } from "../../board.ts";
import { firstName, moveIfFree, removeTree } from "./folders.ts";
import { RESTORED_PATH, SET_ASIDE_FOLDER, STAGED_FOLDER } from "./places.ts";

// Each function here can be run again after a power cut, and ends with the same card.

function forget(volume: Volume, path: string): void {
  removeIfPresent(volume, `${path}.bak`);
  removeIfPresent(volume, path);
}

/** What an earlier restore displaced may be the only copy, so it is for the owner to delete. */
export function keepSetAside(volume: Volume): void {
  for (let number = 1; volume.stat(SET_ASIDE_FOLDER); number++) {
    moveIfFree(volume, SET_ASIDE_FOLDER, SET_ASIDE_FOLDER.replace(".", `-${number}.`));
  }
}

function* displace(volume: Volume, path: string): Work {
  moveIfFree(volume, path, SET_ASIDE_FOLDER + path);
  yield* removeTree(volume, path);
}

/** What the imports read at every mount. */
function isHelloEspData(name: string): boolean {
  return /^(stats|(visitors|daily|countries|guestbook)\.(txt|csv|schema|tmp|bak|csv\.(tmp|bak)))$/i.test(
    name,
  );
}

/** Takes away whatever would be mixed with the staged files, or would keep them from being read. */
export function* makeRoom(volume: Volume, isWhole: boolean): Work {
  const hasData = volume.stat(`${STAGED_FOLDER}/data`) !== undefined;
  const hasOldGuestbook = volume.stat(`${STAGED_FOLDER}/guestbook.csv`) !== undefined;
  const hasOldCounters = volume.stat(`${STAGED_FOLDER}/visitors.txt`) !== undefined;
  if (isWhole && (hasData || hasOldCounters)) {
    for (const name of listNames(volume, "/")) {
      if (isHelloEspData(name)) moveIfFree(volume, `/${name}`, `${SET_ASIDE_FOLDER}/${name}`);
      yield "";
    }
  }
  if (isWhole && hasData) {
    moveIfFree(volume, "/data/secrets", `${STAGED_FOLDER}/data/secrets`);
    moveIfFree(volume, SITE_ID_PATH, STAGED_FOLDER + SITE_ID_PATH);
    moveIfFree(volume, "/data", `${SET_ASIDE_FOLDER}/data`);
    makeDirectories(volume, RESTORED_PATH);
    return;
  }
  // HelloESP's files are added to what chipsite has counted, by imports that have to start again.
  if (hasOldCounters) forget(volume, "/data/moved-in.json");
  if (hasOldGuestbook) forget(volume, "/data/guestbook/import.json");
  // The index goes by size and time, and flash keeps no times.
  if (volume.stat(`${STAGED_FOLDER}/data/guestbook`)) removeIfPresent(volume, "/data/guestbook/index1.bin");
}

/** A page goes before its `.gz`, so that a `.gz` beside a page that is still staged is always the card's own. */
function nextStaged(volume: Volume, folder: string): string | undefined {
  const name = firstName(volume, STAGED_FOLDER + folder);
  if (name === undefined) return undefined;
  const plain = `${folder}/${name.replace(/\.gz$/i, "")}`;
  return volume.stat(STAGED_FOLDER + plain) ? plain : `${folder}/${name}`;
}

/**
 * Moves the staged files onto the card. A folder that the card lacks moves in one step. Gives the path of a file
 * that had to stay as it was, if there is one.
 */
export function* moveStagedIn(volume: Volume): Work<string> {
  let unrestored = "";
  for (let folder = ""; volume.stat(STAGED_FOLDER); yield "") {
    const path = nextStaged(volume, folder);
    if (path === undefined) {
      volume.remove(STAGED_FOLDER + folder);
      folder = parentOf(folder).replace(/^\/$/, "");
    } else if (volume.stat(STAGED_FOLDER + path)?.isDirectory && volume.stat(path)?.isDirectory) {
      folder = path;
    } else {
      try {
        if (/^\/www\//i.test(path)) yield* displace(volume, `${path}.gz`);
        yield* displace(volume, path);
        volume.rename(STAGED_FOLDER + path, path);
      } catch (error) {
        if (!isCardFull(error)) throw error;
        // The card's file may be the only copy, and the staged one is not.
        unrestored = path;
        yield* removeTree(volume, `${STAGED_FOLDER + path}.gz`);
        yield* removeTree(volume, STAGED_FOLDER + path);
      }
    }
  }
  return unrestored;
}
