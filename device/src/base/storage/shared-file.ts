import { type ReadableFile, StorageError, type WritableFile } from "../../board.ts";

export interface FileOwner {
  /** Opens the real file. */
  attach(file: SharedFile): ReadableFile;
  /** Cuts off the others who have `file` open, and count on more than `size` bytes. */
  beforeShrinking(file: SharedFile, size: number): void;
  forget(file: SharedFile): void;
}

/** An open file of a `SharedVolume`. It can let go of the real file, and opens it again when it is next used. */
export class SharedFile implements WritableFile {
  /** Where the file is now. */
  path: string;
  readonly isWriter: boolean;
  readonly #owner: FileOwner;
  #real: ReadableFile | undefined;
  /** A reader keeps the size that it found. */
  #size: number;
  #failure: StorageError | undefined;
  #isClosed = false;

  constructor(owner: FileOwner, path: string, isWriter: boolean) {
    this.path = path;
    this.isWriter = isWriter;
    this.#owner = owner;
    this.#size = this.#use().size;
  }

  get size(): number {
    return this.#size;
  }

  read(into: Uint8Array, position: number): number {
    return this.#use().read(into, position);
  }

  write(bytes: Uint8Array, position: number): void {
    const real = this.#use() as WritableFile;
    try {
      real.write(bytes, position);
    } finally {
      if (position + bytes.length > this.#size) this.#size = real.size;
    }
  }

  truncate(size: number): void {
    this.#owner.beforeShrinking(this, size);
    (this.#use() as WritableFile).truncate(size);
    this.#size = size;
  }

  /** A writer whose bytes could not be saved hears of it at its next call. */
  release(): void {
    const real = this.#real;
    this.#real = undefined;
    try {
      real?.close();
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      this.#failure ??= error;
    }
  }

  /** Fails every later use. */
  cutOff(failure: StorageError): void {
    this.release();
    this.#failure ??= failure;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.release();
    this.#owner.forget(this);
    if (this.#failure && this.isWriter) throw this.#failure;
  }

  #use(): ReadableFile {
    if (this.#failure) throw this.#failure;
    if (this.#isClosed) throw new StorageError("io", this.path);
    this.#real ??= this.#owner.attach(this);
    return this.#real;
  }
}
