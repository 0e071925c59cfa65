import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { BoardSpec } from "../../device/common/boards.ts";
import { type ConfigChanges, editConfig } from "../../device/common/config/edit-config.ts";
import type { Config } from "../../device/common/config/keys.ts";
import { boardNamedIn, describeProblem, parseConfig } from "../../device/common/config/parse-config.ts";
import { writeWhole } from "../../device/host/card/site-files.ts";
import { Failure } from "../core/errors.ts";
import { note } from "../core/output.ts";

/** The mode of every file that holds a secret. */
export const PRIVATE_MODE = 0o600;

/** An owner's folder: `config.txt`, `www/`, `photos/`, `things.json` and `changelog.txt`. */
export class SiteFolder {
  readonly path: string;
  readonly configFile: string;
  readonly #board: BoardSpec | undefined;

  /** `board` is taken in place of the one that `config.txt` names. */
  constructor(path: string, board?: BoardSpec) {
    this.#board = board;
    this.path = resolve(path);
    this.configFile = join(this.path, "config.txt");
  }

  readConfigBytes(): Uint8Array {
    if (existsSync(this.configFile)) return readFileSync(this.configFile);
    throw new Failure(
      `${this.path} has no config.txt. Go to your site folder, name it with --dir, or make one: chipsite init`,
    );
  }

  readBoard(): BoardSpec {
    return this.#board ?? boardNamedIn(this.readConfigBytes());
  }

  /** The settings as the firmware reads them. Throws if the file has a mistake. */
  readConfig(): Config {
    const { config, problems } = parseConfig(this.readConfigBytes(), this.#board);
    const messages = problems.map(describeProblem);
    if (!problems.every(({ isWarning }) => isWarning))
      throw new Failure(`${messages.join("\n")}\nCorrect ${this.configFile}.`);
    for (const message of messages) note(message);
    return config;
  }

  /** Comments and other settings stay, and so does a link to a file kept elsewhere. */
  changeConfig(changes: ConfigChanges): void {
    writeWhole(realpathSync(this.configFile), editConfig(this.readConfigBytes(), changes), PRIVATE_MODE);
  }

  /** A folder for what the commands make. That may hold secrets, so it is hidden from git and from other users. */
  workFolder(name = ""): string {
    const root = join(this.path, ".chipsite");
    mkdirSync(join(root, name), { recursive: true, mode: 0o700 });
    chmodSync(root, 0o700);
    writeFileSync(join(root, ".gitignore"), "*\n");
    return join(root, name);
  }
}

/** From now on, only the user can read what this process and its children write. */
export function keepNewFilesPrivate(): void {
  process.umask(0o077);
}
