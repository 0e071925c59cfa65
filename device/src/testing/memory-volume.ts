import { changeFile, parentOf, removeIfPresent } from "../base/storage/files.ts";
import { MAX_OPEN_FILES, StorageError } from "../board.ts";

/** A card in memory that can be pulled, filled, and lose power at any change. Names ignore case, as on FAT. */
export class MemoryVolume {
  present = true;
  full = false;
  bytesRead = 0;
  bytesWritten = 0;
  /** Writes, truncations, creations, renames and removals so far. */
  changes = 0;
  openHandles = 0;
  powerLost = false;
  #cutAt = Number.POSITIVE_INFINITY;
  #nodes = new Map([["/", { path: "/", isDirectory: true, size: 0, modified: 0 }]]);

  constructor(files = {}) {
    for (const [path, content] of Object.entries(files)) this.put(path, content);
  }

  /** Lets `count` more changes through. The next is torn (a write lands by half) and all calls then fail. */
  cutPowerAfter(count) {
    this.#cutAt = this.changes + count;
  }

  /** What the card holds now, as a fresh card for the next boot. */
  clone() {
    const copy = new MemoryVolume();
    for (const [key, node] of this.#nodes) copy.#nodes.set(key, { ...node, bytes: node.bytes?.slice() });
    copy.changes = this.changes;
    return copy;
  }

  put(path, content) {
    removeIfPresent(this, path);
    changeFile(this, path, (file) => file.write(Buffer.from(content), 0));
  }

  bytes(path) {
    const node = this.#nodes.get(path.toLowerCase());
    return node?.bytes && Buffer.from(node.bytes.subarray(0, node.size));
  }

  text(path) {
    return this.bytes(path)?.toString();
  }

  filePaths() {
    return [...this.#nodes.values()].flatMap((node) => (node.isDirectory ? [] : [node.path])).sort();
  }

  mount() {
    return this.present;
  }

  isPresent() {
    return this.present;
  }

  space() {
    this.#check("/");
    const used = [...this.#nodes.values()].reduce((sum, node) => sum + node.size, 0);
    return { totalBytes: 2 ** 30, freeBytes: this.full ? 0 : 2 ** 30 - used };
  }

  stat(path) {
    this.#check(path);
    const node = this.#nodes.get(path.toLowerCase());
    return node && { size: node.size, isDirectory: node.isDirectory, modified: node.modified };
  }

  openRead(path) {
    return this.#open(this.#find(path, false));
  }

  openWrite(path) {
    if (!this.stat(path)) this.#create(path, { isDirectory: false, bytes: new Uint8Array(0) });
    return this.#open(this.#find(path, false));
  }

  openDirectory(path) {
    const names = this.#children(this.#find(path, true)).map((node) => node.path.split("/").at(-1));
    return { next: () => names.pop(), close: this.#takeHandle(path) };
  }

  makeDirectory(path) {
    if (this.stat(path)) throw new StorageError("exists", path);
    this.#create(path, { isDirectory: true });
  }

  remove(path) {
    const node = this.#find(path);
    if (node.isDirectory && this.#children(node).length > 0) throw new StorageError("not-empty", path);
    this.#change(path);
    this.#nodes.delete(path.toLowerCase());
  }

  rename(from, to) {
    const moved = this.#find(from);
    this.#find(parentOf(to), true);
    if (this.stat(to)) throw new StorageError("exists", to);
    this.#change(from);
    const below = `${from.toLowerCase()}/`;
    for (const [key, node] of moved.isDirectory ? [...this.#nodes] : [[from.toLowerCase(), moved]]) {
      if (node !== moved && !key.startsWith(below)) continue;
      this.#nodes.delete(key);
      node.path = to + node.path.slice(from.length);
      this.#nodes.set(node.path.toLowerCase(), node);
    }
  }

  #open(node) {
    const close = this.#takeHandle(node.path);
    return {
      get size() {
        return node.size;
      },
      read: (into, position) => {
        this.#check(node.path);
        const piece = node.bytes.subarray(position, Math.min(node.size, position + into.length));
        into.set(piece);
        this.bytesRead += piece.length;
        return piece.length;
      },
      write: (bytes, position) => {
        this.#check(node.path);
        if (position > node.size) throw new RangeError("write past the end");
        const overflows = this.full && position + bytes.length > node.size;
        const torn = overflows || this.changes === this.#cutAt;
        this.#store(node, torn ? bytes.subarray(0, bytes.length >> 1) : bytes, position);
        this.#change(node.path);
        if (overflows) throw new StorageError("full", node.path);
      },
      truncate: (size) => {
        this.#change(node.path);
        node.size = Math.min(node.size, size);
        node.modified = this.changes;
      },
      close,
    };
  }

  #store(node, bytes, position) {
    const end = position + bytes.length;
    if (end > node.bytes.length) {
      const grown = new Uint8Array(end * 2);
      grown.set(node.bytes);
      node.bytes = grown;
    }
    node.bytes.set(bytes, position);
    node.size = Math.max(node.size, end);
    node.modified = this.changes;
    this.bytesWritten += bytes.length;
  }

  #takeHandle(path) {
    if (this.openHandles >= MAX_OPEN_FILES) throw new StorageError("io", path);
    this.openHandles++;
    let open = true;
    return () => {
      if (open) this.openHandles--;
      open = false;
    };
  }

  #children(directory) {
    const key = directory.path.toLowerCase();
    return [...this.#nodes].flatMap(([path, node]) => (path !== "/" && parentOf(path) === key ? [node] : []));
  }

  #create(path, fields) {
    this.#find(parentOf(path), true);
    if (this.full) throw new StorageError("full", path);
    this.#change(path);
    this.#nodes.set(path.toLowerCase(), { path, size: 0, modified: this.changes, ...fields });
  }

  #find(path, isDirectory) {
    this.#check(path);
    const node = this.#nodes.get(path.toLowerCase());
    if (!node || node.isDirectory === !(isDirectory ?? node.isDirectory))
      throw new StorageError("not-found", path);
    return node;
  }

  #change(path) {
    if (this.changes === this.#cutAt) this.powerLost = true;
    this.#check(path);
    this.changes++;
  }

  #check(path) {
    if (this.powerLost) throw new StorageError("io", path);
    if (!this.present) throw new StorageError("absent", path);
  }
}

/**
 * Runs `operation` on a copy of `card` once for each change that it makes, cutting the power at that change,
 * and once to its end. `verify` gets the card as the next boot finds it. Returns how many cuts were tried.
 */
export async function cutPowerAtEveryChange(card, operation, verify) {
  for (let allowed = 0; ; allowed++) {
    const victim = card.clone();
    victim.cutPowerAfter(allowed);
    let result;
    try {
      result = await operation(victim);
    } catch (error) {
      if (!victim.powerLost) throw error;
    }
    await verify(victim.clone(), { wasCut: victim.powerLost, result });
    if (!victim.powerLost) return allowed;
  }
}
