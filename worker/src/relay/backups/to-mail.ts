import type { BackupStep, CardEntry } from "#shared/backup-calls";
import { ENCODED_SUFFIX, type Manifest, nameSkipped, skippedFiles, summarize } from "#shared/backup-manifest";
import { isSensorLog } from "#shared/backup-paths";
import { encodeUtf8, toHex } from "#shared/text";
import { MAX_ATTACHMENT_BYTES } from "../mail/alert.ts";
import type { Outbox } from "../mail/outbox.ts";
import { mailedZip } from "./mailed-zip.ts";
import type { Destination, Upload, Wanted } from "./run.ts";

/** The other half is for the manifest, and for files that grow on the way. */
export const MAX_MAILED_BYTES = MAX_ATTACHMENT_BYTES / 2;
/** What a zip spends on a file besides its bytes and, twice, its name. */
const ZIP_ENTRY_BYTES = 76;
const MAX_NAMED_FILES = 50;

/** Data, which nothing else could replace, goes in before pages and media. Then small before large. */
function byWorth([pathA, sizeA]: CardEntry, [pathB, sizeB]: CardEntry): number {
  return Number(pathB.startsWith("/data/")) - Number(pathA.startsWith("/data/")) || sizeA - sizeB;
}

/** Gathers a backup in memory and mails it as a zip. Nothing is kept, so every file crosses the link each time. */
export class ToMail implements Destination {
  readonly #outbox: Pick<Outbox, "send">;
  readonly #onSent: () => void;
  readonly #files = new Map<string, Uint8Array>();
  #heldBytes = 0;

  constructor(outbox: Pick<Outbox, "send">, onSent: () => void) {
    this.#outbox = outbox;
    this.#onSent = onSent;
  }

  async recall(): Promise<CardEntry[]> {
    return [];
  }

  async choose(files: readonly CardEntry[]): Promise<Wanted[]> {
    let room = MAX_MAILED_BYTES;
    return files.toSorted(byWorth).flatMap(([path, size]) => {
      const cost = size + ZIP_ENTRY_BYTES + 2 * encodeUtf8(path).length;
      if (isSensorLog(path) || cost > room) return [];
      room -= cost;
      return { path, from: 0 };
    });
  }

  async store({ path }: Wanted, { body, size, sha256 }: Upload): Promise<void> {
    if (this.#heldBytes + size > MAX_ATTACHMENT_BYTES) throw new Error("it has outgrown the mail");
    const bytes = await new Response(body).bytes();
    const hash = toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));
    if (hash !== sha256) throw new Error("it does not match its hash");
    this.#files.set(path.slice(1), bytes);
    this.#heldBytes += size;
  }

  async commit(listed: Manifest): Promise<BackupStep> {
    const files = listed.files.map((file) =>
      "skipped" in file || this.#files.has(file.path)
        ? file
        : { path: file.path, size: file.size, skipped: "bundle_full" },
    );
    const manifest = { ...listed, original_size: this.#heldBytes, files };
    const bytes = mailedZip(this.#files, manifest);
    this.#outbox.send({
      kind: "backup",
      subject: `Backup of ${manifest.date}`,
      text: [
        `The zip holds ${this.#files.size} files of the card, without config.txt and the sensor logs.`,
        ...nameSkipped(skippedFiles(manifest), MAX_NAMED_FILES),
        "",
        "To restore it, choose it under Backups in the admin panel.",
        `Mail providers refuse scripts and archives, so those are in it as base64, in files that end in ${ENCODED_SUFFIX}. The panel turns them back.`,
      ].join("\n"),
      attachment: { filename: `backup-${manifest.date}.zip`, mimetype: "application/zip", bytes },
    });
    this.#onSent();
    return { next: "done", to: "mail", ...summarize(manifest) };
  }
}
