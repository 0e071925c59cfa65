import * as v from "valibot";
import {
  INDEX_KEY,
  isSnapshotName,
  MANIFEST_NAME,
  type Manifest,
  parseFile,
  parseManifest,
  SNAPSHOTS_PREFIX,
  snapshotNames,
  snapshotPrefix,
} from "../../shared/src/backup-manifest.ts";
import { CloudflareApi } from "../cloudflare/api.ts";
import { Failure, reasonOf, UsageError } from "../core/errors.ts";
import { ACCOUNT_FLAG } from "../core/flags.ts";
import { parseJson } from "../core/json.ts";
import { printable } from "../core/output.ts";
import { checkNames, readDeployment } from "../deploy/deployment.ts";
import type { SiteFolder } from "../folder/site-folder.ts";

export const READS_AT_ONCE = 4;
export const DAMAGED_INDEX = `${INDEX_KEY} is damaged`;

export const BUCKET_FLAGS = {
  bucket: { type: "string", valueHint: "NAME", description: "the R2 bucket (the one in chipsite.json)" },
  ...ACCOUNT_FLAG,
} as const;

const Index = v.object({ logs: v.array(v.unknown()) });

export function checkDate(date: string | undefined): void {
  if (date !== undefined && !isSnapshotName(date)) throw new UsageError("Give a date such as 2026-04-20.");
}

/** A site's backups, read from R2 itself, so that neither the chip nor the Worker has to be alive. */
export class Bucket {
  readonly name: string;
  readonly #api: CloudflareApi;
  readonly #account: string;

  constructor(api: CloudflareApi, account: string, name: string) {
    this.name = name;
    this.#api = api;
    this.#account = account;
  }

  static async open(folder: SiteFolder, named: { bucket?: string; account?: string }): Promise<Bucket> {
    checkNames({ bucket: named.bucket, account: named.account });
    const saved = readDeployment(folder);
    const name = named.bucket ?? saved?.bucket;
    if (!name)
      throw new Failure(
        `${folder.path} knows of no bucket. Go to your site folder, or name one with --bucket.`,
      );
    const api = await CloudflareApi.signIn(folder.path);
    return new Bucket(api, await api.chooseAccount(named.account ?? saved?.account), name);
  }

  read(key: string): Promise<Uint8Array | undefined> {
    return this.#api.readObject(this.#account, this.name, key);
  }

  /** Newest first, with those that are unfinished. */
  async listDates(): Promise<string[]> {
    return snapshotNames(await this.#api.listFolders(this.#account, this.name, SNAPSHOTS_PREFIX));
  }

  /** The manifest, or why there is none. */
  async findManifest(date: string): Promise<Manifest | string> {
    const bytes = await this.read(snapshotPrefix(date) + MANIFEST_NAME);
    if (!bytes) return "it has no manifest";
    try {
      return parseManifest(parseJson(v.unknown(), bytes), date);
    } catch (error) {
      return `its manifest is damaged: ${printable(reasonOf(error))}`;
    }
  }

  async requireManifest(date: string): Promise<Manifest> {
    const found = await this.findManifest(date);
    if (typeof found !== "string") return found;
    throw new Failure(
      `There is no usable snapshot of ${date}: ${found}. To choose another, run: chipsite backups`,
    );
  }

  /** The mirrored sensor logs. HelloESP kept neither them nor an index. */
  async listLogs(): Promise<Manifest["files"]> {
    const bytes = await this.read(INDEX_KEY);
    try {
      return bytes ? v.parse(Index, parseJson(v.unknown(), bytes)).logs.map(parseFile) : [];
    } catch {
      return [{ path: "logs/", size: 0, skipped: DAMAGED_INDEX }];
    }
  }
}
