import { storageBytesOf } from "../../host/partitions.ts";
import {
  type Card,
  MAX_OPEN_FILES,
  type ReadableVolume,
  StorageError,
  type Volume,
} from "../../src/board.ts";
import { FolderVolume } from "./folder-volume.ts";
import type { Stack } from "./stack.ts";

const CARD_BYTES = 8 * 2 ** 30;

/** The card is mounted until it is pulled, and stays unmounted when it is put back. */
export function createCard({ boot, hardware, heap }: Stack): Card {
  const { conditions } = hardware;
  const isInserted = (): boolean => boot.isAlive && !conditions.unplugged.includes("card");
  const volume = new FolderVolume({
    folder: hardware.cardFolder,
    totalBytes: CARD_BYTES,
    ignoreCase: true,
    keepsTimes: true,
    traffic: hardware.cardTraffic,
    heap,
    onDamage: (error) => boot.crash(error),
    isFull: () => conditions.cardFull,
  });
  const stopWatching = hardware.watch(() => {
    if (!isInserted()) volume.detach();
  });
  boot.hold(() => {
    stopWatching();
    volume.detach();
  });
  return Object.assign(volume, {
    mount: () => isInserted() && volume.attach(),
    isPresent: () => volume.isAttached,
  });
}

export function createFlash({ boot, hardware, heap }: Stack): Volume {
  const volume = new FolderVolume({
    folder: hardware.flashFolder,
    totalBytes: storageBytesOf(hardware.spec),
    ignoreCase: false,
    keepsTimes: false,
    traffic: hardware.flashTraffic,
    heap,
    onDamage: (error) => boot.crash(error),
    isFull: () => false,
  });
  volume.attach();
  boot.hold(() => volume.detach());
  return volume;
}

/** The pages inside the firmware image. */
export function createBuiltIn(files: ReadonlyMap<string, Uint8Array>): ReadableVolume {
  let openCount = 0;
  const namesIn = (path: string): string[] => {
    const prefix = path.endsWith("/") ? path : `${path}/`;
    const below = [...files.keys()].filter((key) => key.startsWith(prefix));
    return [...new Set(below.map((key) => key.slice(prefix.length).replace(/\/.*/, "")))];
  };
  return {
    stat(path) {
      const file = files.get(path);
      if (!file && namesIn(path).length === 0) return undefined;
      return { size: file?.length ?? 0, isDirectory: !file, modified: 0 };
    },
    openRead(path) {
      const file = files.get(path);
      if (!file) throw new StorageError("not-found", path);
      if (openCount >= MAX_OPEN_FILES) throw new StorageError("io", path);
      openCount++;
      let isOpen = true;
      return {
        size: file.length,
        read(into, position) {
          const piece = file.subarray(position, position + into.length);
          into.set(piece);
          return piece.length;
        },
        close() {
          if (isOpen) openCount--;
          isOpen = false;
        },
      };
    },
    openDirectory(path) {
      const names = namesIn(path);
      if (names.length === 0) throw new StorageError("not-found", path);
      return { next: () => names.pop(), close() {} };
    },
  };
}
