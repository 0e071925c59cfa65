import { joinPath } from "../../../../common/card-paths.ts";
import type { Closable, Directory, Volume } from "../../../board.ts";

/** Goes through a folder, and through those below it that are entered. Each level keeps a folder open. */
export class TreeWalk implements Closable {
  readonly #volume: Volume;
  readonly #levels: { readonly path: string; readonly directory: Directory }[] = [];

  constructor(volume: Volume, root: string) {
    this.#volume = volume;
    this.enter(root);
  }

  get depth(): number {
    return this.#levels.length;
  }

  /** What the folder holds comes next. */
  enter(path: string): void {
    this.#levels.push({ path, directory: this.#volume.openDirectory(path) });
  }

  /** The next path, or undefined at the end. */
  next(): string | undefined {
    for (let level = this.#levels.at(-1); level; level = this.#levels.at(-1)) {
      const name = level.directory.next();
      if (name !== undefined) return joinPath(level.path, name);
      this.#levels.pop()?.directory.close();
    }
    return undefined;
  }

  close(): void {
    for (const { directory } of this.#levels.splice(0)) directory.close();
  }
}
