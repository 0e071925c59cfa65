import { randomBytes } from "node:crypto";
import { posix } from "node:path";
import * as v from "valibot";
import { type Chip, ChipRefusal, ChipSilence, unlessMissing } from "../../cli/lan/chip.ts";
import { sha256 } from "../../device/host/card/site-plan.ts";
import { type Context, ensure, Skipped, waitFor } from "./check.ts";

const Entries = v.array(v.object({ name: v.string() }));
/** Without a card, everything shares a small part of the flash. */
const FLASH_FILE_BYTES = 2048;

export const ADDS_FILES = "add files in a new folder /www/chip-test-…, and delete them";

export interface TestFile {
  /** On the card. */
  readonly path: string;
  /** On the site. */
  readonly url: string;
  readonly bytes: Buffer;
}

/** A name that nothing of the owner's has. */
export function newName(): string {
  return `chip-test-${randomBytes(4).toString("hex")}`;
}

export async function listFolder(chip: Chip, path: string): Promise<string[] | undefined> {
  const entries = await chip.read("/admin/files", Entries, { query: { path } }).catch(unlessMissing);
  return entries?.map(({ name }) => name);
}

export async function remove(chip: Chip, path: string): Promise<void> {
  await chip.post("/admin/delete", { path }).catch(unlessMissing);
}

export async function upload(chip: Chip, path: string, body: Uint8Array): Promise<void> {
  await chip.call("/_upload", { query: { path, sha256: sha256(body) }, body }).catch((error: unknown) => {
    throw error instanceof ChipRefusal && error.status === 507
      ? new Skipped("The chip has no room for it.")
      : error;
  });
}

/** For `catch`: gives false if a full chip turned the request away. */
export function unlessBusy(error: unknown): false {
  if (error instanceof ChipSilence || (error instanceof ChipRefusal && error.status === 503)) return false;
  throw error;
}

/** Has `path` removed afterwards, and its folder too if that is new and holds nothing else. */
export async function removeAfterwards({ chip, afterwards }: Context, path: string): Promise<void> {
  const [folder, name] = [posix.dirname(path), posix.basename(path)];
  const before = await listFolder(chip, folder);
  ensure(!before?.includes(name), `${path} exists already.`);
  afterwards(path, async () => {
    // The chip keeps the last version of what it saves under a longer name.
    for (const found of (await listFolder(chip, folder)) ?? []) {
      if (found.startsWith(name)) await remove(chip, `${folder}/${found}`);
    }
    if (!before && (await listFolder(chip, folder))?.length === 0) await remove(chip, folder);
  });
}

/** A public folder that lasts for one check. */
export class Scratch {
  readonly #context: Context;
  readonly #name = newName();

  constructor(context: Context) {
    this.#context = context;
  }

  static async open(context: Context): Promise<Scratch> {
    if (context.info.storage === "none") throw new Skipped("The card is out.");
    const scratch = new Scratch(context);
    await removeAfterwards(context, `/www/${scratch.#name}`);
    return scratch;
  }

  /** Uploads random bytes, which nothing on the way can shorten. */
  async put(name: string, size: number): Promise<TestFile> {
    const context = this.#context;
    const bytes = randomBytes(context.info.storage === "card" ? size : FLASH_FILE_BYTES);
    const url = `/${this.#name}/${name}.bin`;
    context.signal.throwIfAborted();
    await upload(context.chip, `/www${url}`, bytes);
    return { path: `/www${url}`, url, bytes };
  }

  /** A full chip may turn an upload away, but must take it in the end. */
  putInTurn(name: string, size: number): Promise<TestFile> {
    return waitFor(this.#context, "a turn to upload", () => this.put(name, size).catch(unlessBusy));
  }
}

export function ensureSame(got: Buffer, wanted: Buffer, subject: string): void {
  ensure(got.length === wanted.length, `${subject} has ${got.length} bytes, not ${wanted.length}.`);
  ensure(got.equals(wanted), `${subject} has the right length, but wrong bytes.`);
}
