import { isRecord } from "#shared/json";
import type { EdgeLink, LinkListener } from "../../base/edge-link.ts";
import { removeIfPresent } from "../../base/storage/files.ts";
import type { LinkCore } from "./connection.ts";

/** In flash while the relay is owed a withdrawal, for a chip that restarts without its card. */
const OWED_PATH = "/withdrawal-owed";
/** An older Worker never answers, and takes each repeat for a change. */
const BEATS_BETWEEN_REPEATS = 12;

/** Tells the relay what it must no longer serve, until the relay says that it has recorded that. */
export class Withdrawals implements LinkListener {
  readonly #core: LinkCore;
  readonly #link: EdgeLink;
  /** One prefix that covers all that is unanswered, or empty. */
  #owed = "";
  #id = 0;
  /** 0 while some of what is owed has not been sent on this link. */
  #beatsToRepeat = 0;

  constructor(core: LinkCore, link: EdgeLink) {
    this.#core = core;
    this.#link = link;
    try {
      if (core.board.flash.stat(OWED_PATH)) this.#owed = "/";
    } catch (error) {
      core.log.failure("link", error);
    }
    core.storage.watch(this);
  }

  add(prefix: string): void {
    if (!this.#link.isConfigured) return;
    const wasOwed = this.#owed !== "";
    if (!wasOwed) this.#owed = prefix;
    while (!prefix.startsWith(this.#owed)) this.#owed = this.#owed.slice(0, -1);
    this.#send(this.#beatsToRepeat > 0 ? prefix : this.#owed);
    if (!wasOwed) this.#noteInFlash();
  }

  /** Anything may have happened to a card that was out, or in a chip that was off. */
  onMounted(): void {
    this.add("/");
  }

  onLinkUp(): void {
    if (this.#owed) this.#send(this.#owed);
  }

  onLinkBeat(): void {
    if (this.#owed && --this.#beatsToRepeat <= 0) this.#send(this.#owed);
  }

  onLinkEvent(name: string, data: unknown): void {
    if (name !== "withdrawal-recorded" || !isRecord(data) || data.id !== this.#id) return;
    this.#owed = "";
    this.#noteInFlash();
  }

  #send(prefix: string): void {
    const isSent = this.#link.sendEvent("changed", { prefix, withdrawal: ++this.#id });
    this.#beatsToRepeat = isSent ? BEATS_BETWEEN_REPEATS : 0;
  }

  #noteInFlash(): void {
    const { board, log, storage } = this.#core;
    if (!storage.onCard) return;
    try {
      if (this.#owed) board.flash.openWrite(OWED_PATH).close();
      else removeIfPresent(board.flash, OWED_PATH);
    } catch (error) {
      log.failure("link", error);
    }
  }
}
