import { closeSync, fstatSync } from "node:fs";
import { HEAP_COSTS, type Heap, type Holding } from "./heap.ts";

/** Stands for whatever has been written to a cluster since it was freed. */
export const FOREIGN_BYTE = 0x3f;

export interface OpenFile {
  readonly descriptor: number;
  readonly inode: number;
  readonly path: string;
  readonly isWriter: boolean;
  hasLostClusters: boolean;
}

interface Consequences {
  readonly heap: Heap;
  onDamage(error: Error): void;
}

/** The files open on a volume. As on the chip, and unlike on this computer, nothing protects them. */
export class OpenFiles {
  readonly #consequences: Consequences;
  readonly #holding: Holding;
  readonly #files = new Set<OpenFile>();

  constructor(consequences: Consequences) {
    this.#consequences = consequences;
    this.#holding = consequences.heap.draw();
  }

  get count(): number {
    return this.#files.size;
  }

  add(descriptor: number, path: string, isWriter: boolean): OpenFile {
    const file = { descriptor, inode: fstatSync(descriptor).ino, path, isWriter, hasLostClusters: false };
    const writer = isWriter ? this.#writerOf(file.inode) : undefined;
    this.#files.add(file);
    this.#holding.hold(this.count * HEAP_COSTS.file);
    this.#damage(writer, "opened for writing again");
    return file;
  }

  close(file: OpenFile): void {
    this.#files.delete(file);
    this.#holding.hold(this.count * HEAP_COSTS.file);
    closeSync(file.descriptor);
  }

  closeAll(): void {
    for (const file of this.#files) this.close(file);
  }

  noteRemoved(inode: number): void {
    for (const file of this.#files) file.hasLostClusters ||= file.inode === inode;
    this.#damage(this.#writerOf(inode), "removed");
  }

  /** A writer would put its size into the old directory entry, which may be another file's by then. */
  noteRenamed(inode: number): void {
    this.#damage(this.#writerOf(inode), "renamed");
  }

  noteShortened(writer: OpenFile): void {
    for (const file of this.#files) file.hasLostClusters ||= file !== writer && file.inode === writer.inode;
  }

  #writerOf(inode: number): OpenFile | undefined {
    return [...this.#files].find((file) => file.isWriter && file.inode === inode);
  }

  #damage(writer: OpenFile | undefined, what: string): void {
    if (!writer) return;
    this.#consequences.onDamage(
      new Error(`${writer.path} was ${what} while open for writing, which damages FAT`),
    );
  }
}
