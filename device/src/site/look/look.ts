import { encodeUtf8 } from "#shared/text";
import { siteUrl } from "../../../common/config/site-url.ts";
import { MAX_SLOT_LINE_BYTES, readSlots } from "../../../common/page-slots.ts";
import {
  menuMarkup,
  SHARE_JPEG_PATH,
  SHARE_PATH,
  type SiteMarkup,
  STANDARD_HOME,
  siteMarkup,
  THEME_LINK,
  THEME_PATH,
  withCurrentLink,
} from "../../../common/site-markup.ts";
import type { Core } from "../../base/core.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { type ReadableFile, StorageError } from "../../board.ts";
import { FileBody } from "../../net/http/bodies.ts";
import type { Response } from "../../net/http/message.ts";
import { HTML_TYPE } from "../../net/http/responses.ts";
import { SplicedBody } from "./spliced-body.ts";

type LookCore = Pick<Core, "board" | "config" | "storage">;

function isServed({ board, storage }: Omit<LookCore, "config">, urlPath: string): boolean {
  const path = `/www${urlPath}`;
  try {
    if (storage.available && storage.volume.stat(path)) return true;
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
  }
  return board.builtIn.stat(path) !== undefined;
}

/** The link to the owner's theme. Empty without one, since each request is billed. */
export function themeLink(core: Omit<LookCore, "config">): string {
  return isServed(core, THEME_PATH) ? THEME_LINK : "";
}

/** Puts the owner's settings into the pages that have slots for them. Settings change only with a restart. */
export class Look {
  readonly #core: LookCore;
  readonly #markup: SiteMarkup;
  readonly #revision: number;
  readonly #hasOwnHome: (core: LookCore) => boolean;
  /** What the card holds, as of one of its revisions. Looking for a missing file is a large part of a page's cost. */
  #found: { revision: number; theme: string; hasJpeg: boolean; isHomeMoved: boolean } | undefined;

  constructor(core: LookCore, hasOwnHome: (core: LookCore) => boolean) {
    this.#core = core;
    this.#hasOwnHome = hasOwnHome;
    this.#markup = siteMarkup(core.config, siteUrl(core.config));
    this.#revision = fingerprint(Object.values(this.#markup).join("\n"));
  }

  /** Any answer but a file with slots is left as it is. `path` is the one asked for. */
  fill(response: Response, path: string): Response {
    const { body, headers } = response;
    if (!(body instanceof FileBody) || headers["content-type"] !== HTML_TYPE) return response;
    try {
      this.#fillFile(response, body.file, path);
    } catch (error) {
      body.close();
      throw error;
    }
    return response;
  }

  #fillFile(response: Response, file: ReadableFile, path: string): void {
    const start = new Uint8Array(MAX_SLOT_LINE_BYTES);
    file.read(start, 0);
    const words = readSlots(start, file.size);
    if (!words) return;
    const core = this.#core;
    const { revision } = core.storage;
    if (this.#found?.revision !== revision) {
      const hasJpeg = core.config.share_image === SHARE_PATH && isServed(core, SHARE_JPEG_PATH);
      this.#found = { revision, theme: themeLink(core), hasJpeg, isHomeMoved: this.#hasOwnHome(core) };
    }
    const { theme, hasJpeg, isHomeMoved } = this.#found;
    const size = Number(words[0]);
    const base = file.size - size;
    const bounds = [base];
    const insertions: Uint8Array[] = [];
    let length = size;
    let reached = 0;
    for (let index = 1; index < words.length; index += 3) {
      const name = words[index] as string;
      const from = Number(words[index + 1]);
      const to = Number(words[index + 2]);
      if (!(reached <= from && from <= to && to <= size)) return;
      reached = to;
      let markup = name === "theme" ? theme : this.#markup[name];
      if (name === "image" && hasJpeg) markup = markup?.replace(SHARE_PATH, SHARE_JPEG_PATH);
      if (name === "menu" && isHomeMoved) markup = menuMarkup(core.config.menu, STANDARD_HOME);
      if (name === "home" && path === STANDARD_HOME) markup = path;
      if (typeof markup !== "string" || (markup === "" && from === to)) continue;
      const bytes = encodeUtf8(name === "menu" ? withCurrentLink(markup, path) : markup);
      bounds.push(base + from, base + to);
      insertions.push(bytes);
      length += bytes.length - (to - from);
    }
    bounds.push(file.size);
    response.body = new SplicedBody(file, bounds, insertions, length);
    const { headers } = response;
    if (headers.etag)
      headers.etag = `${headers.etag.slice(0, -1)}.${this.#revision.toString(36)}${theme && "t"}${hasJpeg ? "j" : ""}${isHomeMoved ? "h" : ""}"`;
    // A range would count the file's bytes, so the page goes whole.
    delete headers["accept-ranges"];
    delete headers["content-range"];
    if (response.status === 206) response.status = 200;
  }
}
